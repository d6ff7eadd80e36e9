// Every warning of `pin-init check` and `pin-init/eslint`. docs/warnings.md is generated from this.
// Names and numbers are released: add to them, never change them.
import type { Entry } from "../diagnostics/catalogue.js";

export const WARNINGS = {
  "unowned-resource": {
    code: 92001,
    rule: "A new resource needs an owner, or nothing closes it.",
    cases: {
      disposable: {
        problem: "Nobody owns this new {subject}.",
        fix: "Write `from(…)` in a readonly field, or `borrow(…)` if someone else disposes it.",
      },
      closable: {
        problem: "Nobody calls {subject}() on this new value.",
        fix: "Write `from(…, (v) => v.{subject}())` in a readonly field, or `borrow(…)` if someone else does.",
      },
      contained: {
        problem: "Nobody owns the new {subject} inside this field.",
        fix: "Give it a field of its own with `from(…)`, or write `from(pinInitArrayFromFn(…))`, or `borrow(…)` around the whole value.",
      },
      assembled: {
        problem: "This new {subject} is never owned.",
        fix: "Pass it to `own(…)`, or to `borrow(…)` if someone else disposes it.",
      },
      "assembled-closable": {
        problem: "This new value is never owned, so nobody calls {subject}().",
        fix: "Write `own(…, (v) => v.{subject}())`, or `borrow(…)` if someone else does.",
      },
    },
  },
  "discarded-result": {
    code: 92002,
    rule: "Whoever builds a value has to dispose it.",
    cases: {
      result: {
        problem: "The result of {subject} is thrown away.",
        fix: "Bind it with `using` or `await using`, return it, or give it to an owner.",
      },
    },
  },
  "unused-initializer": {
    code: 92003,
    rule: "An initializer does nothing until a home or `from` runs it.",
    cases: {
      dropped: {
        problem: "This initializer is never run.",
        fix: "Pass it to a home, such as `stackPinInit`, or remove it.",
      },
      step: {
        problem: "This initializer is returned from a step, which does not run it.",
        fix: "Give it a field: `name: from(…)`.",
      },
    },
  },
  "skipped-disposal": {
    code: 92004,
    rule: "An override has to call what it replaces, or that clean-up is lost.",
    cases: {
      dispose: {
        problem: "This {subject} never calls `super`, so no field is dropped.",
        fix: "Move the code into `[pinnedDrop]()`.",
      },
      destructor: {
        problem: "This destructor hides the one of {subject}.",
        fix: "Call `super[pinnedDrop]()` in it.",
      },
    },
  },
  "broken-destructor": {
    code: 92005,
    rule: "Disposal calls `[pinnedDrop]()` on the object, with no arguments, and awaits it only in an async class.",
    cases: {
      brackets: {
        problem: "Without brackets, this is an ordinary method.",
        fix: "Write `[pinnedDrop]()`, and import `pinnedDrop`.",
      },
      static: { problem: "A static destructor never runs.", fix: "Remove `static`." },
      plain: {
        problem: "Nothing calls the destructor of a plain class.",
        fix: "Extend `PinData`, or define `[Symbol.dispose]()` instead.",
      },
      generator: { problem: "The body of a generator never runs here.", fix: "Remove the `*`." },
      parameters: { problem: "This parameter is never passed.", fix: "Remove it." },
      async: {
        problem: "The fields are dropped while this async destructor still runs.",
        fix: "Extend `AsyncPinData`, or make it synchronous.",
      },
    },
  },
  "early-read": {
    code: 92006,
    rule: "Property initializers and the constructor run before any field is written.",
    cases: {
      field: {
        problem: "This reads {subject}, which is not written yet.",
        fix: "Use a getter, or make this a field and compute it in the literal, from `self`.",
      },
    },
  },
  "reassigned-variable": {
    code: 92007,
    rule: "A field is evaluated when the initializer runs, although the compiler narrows it as if that were at once.",
    cases: {
      variable: {
        problem: "{subject} is reassigned after this macro call.",
        fix: "Copy it into a `const` before the call.",
      },
    },
  },
  "unknown-property": {
    code: 92008,
    rule: "The compiler looks for excess properties in a bare literal, but not in an arrow or in `parallel`.",
    cases: {
      property: {
        problem: "The field's type has no property {subject}.",
        fix: "Correct the name, or remove it.",
      },
    },
  },
} as const satisfies Record<string, Entry>;

export type WarningName = keyof typeof WARNINGS;
