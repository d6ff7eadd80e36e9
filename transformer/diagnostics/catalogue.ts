// Every error that the transformer reports. docs/diagnostics.md is generated from this file.
// Names and numbers are released: add to them, never change them.
import { MAX_FILE_LENGTH, MAX_NESTING } from "../settings/limits.js";

/** `{subject}` in a message stands for the field, class or function at fault. */
export interface Case {
  readonly problem: string;
  readonly fix: string;
}

export interface Entry {
  readonly code: number;
  readonly rule: string;
  readonly cases: Readonly<Record<string, Case>>;
}

export const CATALOGUE = {
  "missing-field": {
    code: 91001,
    rule: "An initializer writes every required field.",
    cases: {
      field: {
        problem: "This literal does not write {subject}.",
        fix: "Add what is missing, or start with ...zeroed(T).",
      },
      member: {
        problem: "This literal writes no member of the union {subject}.",
        fix: "Write exactly one.",
      },
    },
  },
  "unknown-field": {
    code: 91002,
    rule: "An initializer writes only the fields that its class declares.",
    cases: {
      field: {
        problem: "The class has no field {subject}.",
        fix: "Correct the name, or declare the field.",
      },
    },
  },
  "not-pin-data": {
    code: 91003,
    rule: "A macro builds only a class that extends the matching base.",
    cases: {
      plain: {
        problem: "{subject} extends neither PinData, AsyncPinData nor a struct.",
        fix: "Declare it with `extends PinData<{ … }>`.",
      },
      async: { problem: "{subject} extends AsyncPinData.", fix: "Build it with asyncPinInit." },
      sync: {
        problem: "{subject} does not extend AsyncPinData.",
        fix: "Build it with pinInit, or extend AsyncPinData. A struct cannot: await its values first, or fill all of it with asyncFfiInit.",
      },
    },
  },
  "duplicate-field": {
    code: 91004,
    rule: "Each field is written exactly once.",
    cases: {
      field: { problem: "{subject} is written a second time.", fix: "Remove one of the two." },
      member: {
        problem: "{subject} overlaps the member of this union that is already written.",
        fix: "Write exactly one member.",
      },
    },
  },
  "computed-key": {
    code: 91005,
    rule: "The name of each field is known before the program runs.",
    cases: {
      key: { problem: "This key is computed.", fix: "Write the name itself, in quotes if needed." },
    },
  },
  "not-a-field": {
    code: 91006,
    rule: "Each entry of a literal stores a value under a name.",
    cases: {
      method: {
        problem: "{subject} is a method or an accessor.",
        fix: "Move it into the class, or write `name: () => …`.",
      },
      proto: {
        problem: "Writing __proto__ would change the object's prototype.",
        fix: "Rename the field.",
      },
      thenable: {
        problem: "A field named `then` makes the object look like a promise.",
        fix: "Rename the field.",
      },
    },
  },
  "foreign-spread": {
    code: 91007,
    rule: "Only run(), defer(), zeroed() and parallel() may be spread into a literal.",
    cases: {
      spread: {
        problem: "The fields that this spread writes cannot be known.",
        fix: "List them one by one.",
      },
    },
  },
  "not-a-literal": {
    code: 91008,
    rule: "A macro takes a class, and an object literal or an arrow function that returns one.",
    cases: {
      arguments: {
        problem: "{subject} needs exactly two arguments.",
        fix: "Write {subject}(Class, { … }).",
      },
      fields: {
        problem: "The fields of {subject} are not written in place.",
        fix: "Move the literal into the call. If a compiler rewrote it, raise the target to ES2018.",
      },
      parameter: {
        problem: "The arrow function cannot have this parameter.",
        fix: "Write (self) => ({ … }), or async (self, signal) => ({ … }) in asyncPinInit.",
      },
    },
  },
  escape: {
    code: 91009,
    rule: "An initializer ends only by writing all its fields or by rolling back.",
    cases: {
      block: {
        problem: "A function body could return early.",
        fix: "Write (self) => ({ … }), and put statements into ...run(() => { … }).",
      },
      yield: {
        problem: "`yield` could leave the object unfinished for ever.",
        fix: "Yield before the macro call, and use the value here.",
      },
      await: {
        problem: "{subject} cannot wait.",
        fix: "Use asyncPinInit, or await before the macro call.",
      },
    },
  },
  "read-before-init": {
    code: 91010,
    rule: "A field is read only after it is written.",
    cases: {
      field: {
        problem: "{subject} is not written yet.",
        fix: "Move that field above this entry.",
      },
    },
  },
  "self-escapes": {
    code: 91011,
    rule: "In init and tryInit, `self` only reads or writes a field, so that the value can be moved.",
    cases: {
      used: {
        problem: "This passes on the identity of the object.",
        fix: "Use pinInit or tryPinInit.",
      },
      captured: {
        problem: "A function other than a run() step captures the object here.",
        fix: "Use pinInit or tryPinInit, or capture a local variable instead.",
      },
    },
  },
  "marker-misplaced": {
    code: 91012,
    rule: "A marker has a meaning only at its place in a macro's literal.",
    cases: {
      value: {
        problem: "{subject}() is not the whole value of a field.",
        fix: "Write `name: {subject}(…)`, or put it in an arm of `name: test ? … : …`.",
      },
      step: {
        problem: "{subject}() is not spread directly into a macro's literal.",
        fix: "Write `...{subject}(…)` between the fields.",
      },
      zeroed: { problem: "...zeroed() would wipe earlier entries.", fix: "Make it the first one." },
      parallel: { problem: "parallel() has to wait for its fields.", fix: "Use asyncPinInit." },
      arguments: { problem: "The arguments of this marker do not fit.", fix: "Write {subject}." },
    },
  },
  "macro-as-value": {
    code: 91013,
    rule: "Macros and markers are replaced where they are called, and do not exist at run time.",
    cases: {
      value: {
        problem: "{subject} is used as a value.",
        fix: "Call it directly. To rename it, write `import { {subject} as other }`.",
      },
      module: {
        problem: "This call cannot be traced to its import, since the module is used as a value.",
        fix: "Import the macro by name, as in `const { pinInit } = await import(…)`.",
      },
    },
  },
  "needs-using": {
    code: 91014,
    rule: "A value on the stack is disposed at the end of its scope.",
    cases: {
      sync: {
        problem: "No `using` declaration binds this value.",
        fix: "Write `using value = {subject}(…)`, or use Box to keep the value.",
      },
      async: {
        problem: "No `await using` declaration binds this value.",
        fix: "Write `await using value = await {subject}(…)`, or use Box to keep the value.",
      },
    },
  },
  "dispose-overridden": {
    code: 91015,
    rule: "Disposal is generated, so that every field is dropped.",
    cases: {
      method: {
        problem: "This class defines {subject} itself.",
        fix: "Move the code into [pinnedDrop]().",
      },
    },
  },
  "pinned-drop-called": {
    code: 91016,
    rule: "Only disposal calls [pinnedDrop], so that it runs once.",
    cases: {
      call: { problem: "This calls [pinnedDrop] directly.", fix: "Dispose the object instead." },
    },
  },
  "syntax-error": {
    code: 91017,
    rule: "A file is expanded only if it parses.",
    cases: { parser: { problem: "{subject}", fix: "Correct the syntax." } },
  },
  "limit-exceeded": {
    code: 91018,
    rule: `A file has at most ${MAX_FILE_LENGTH.toLocaleString("en")} characters, and macros nest at most ${MAX_NESTING} deep.`,
    cases: {
      length: {
        problem: "This file is too long.",
        fix: "Split it, or expand its parts before they are bundled.",
      },
      nesting: {
        problem: "This is nested too deeply.",
        fix: "Move inner parts into functions.",
      },
    },
  },
} as const satisfies Record<string, Entry>;

/** The name of a diagnostic. Later releases may add more. */
export type DiagnosticName = keyof typeof CATALOGUE;
