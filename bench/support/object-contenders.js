// The same object, written in several ways: three owned fields and two plain ones. At depth 2 and 3 the
// first owned field is the object of the depth below. `check(n)` throws for a negative `n`. With
// `custom`, the third field has a close function, and a deferred clean-up follows it.
import { CLASSES, importGenerated, repeat } from "./generated.js";

const constructor = (k, extra = "") => `
  constructor(a, b, c, x, y, owner) {
    this.a${k} = a; this.b = b; this.c = c; this.x = x; this.y = y; ${extra}
  }`;

/** The words that differ between the synchronous and the async form. */
const dialect = (async) =>
  async
    ? { async: "async", await: "await", key: "Symbol.asyncDispose", Stack: "AsyncDisposableStack" }
    : { async: "", await: "", key: "Symbol.dispose", Stack: "DisposableStack" };

const byHand = {
  create: (name) => `${name}.new(n)`,
  define: ({ k, name, first, open, d, custom, close = custom ? ".close" : `[${d.key}]` }) => `
    class ${name} {
      #disposed = false;
      ${constructor(k)}
      static ${d.async} new(n) {
        const a = ${d.await} ${first};
        try {
          const b = ${d.await} ${open};
          try {
            const c = ${d.await} ${open};
            try {
              return new ${name}(a, b, c, check(n), 2);
            } catch (error) { ${custom ? "undo(n);" : ""} ${d.await} c${close}(); throw error; }
          } catch (error) { ${d.await} b[${d.key}](); throw error; }
        } catch (error) { ${d.await} a[${d.key}](); throw error; }
      }
      ${d.async} [${d.key}]() {
        if (this.#disposed) return;
        this.#disposed = true;
        ${custom ? "try { undo(this.x); } finally {" : ""}
        try { ${d.await} this.c${close}(); } finally {
          try { ${d.await} this.b[${d.key}](); } finally { ${d.await} this.a${k}[${d.key}](); }
        }
        ${custom ? "}" : ""}
      }
    }`,
};

const pinInit = {
  imports: `import { AsyncPinData, Box, PinData, asyncPinInit, defer, from, pinInit } from "pin-init";`,
  create: (name, d) => `Box.${d.async ? "asyncPinInit" : "pinInit"}(${name}.new(n))`,
  define({ k, name, first, open, d, custom }) {
    const third = custom
      ? `from(${open}, (c) => c.close()), ...defer(() => undo(n))`
      : `from(${open})`;
    const fields = `{ a${k}: from(${first}), b: from(${open}), c: ${third}, x: check(n), y: 2 }`;
    return d.async
      ? `class ${name} extends AsyncPinData {
           static new(n) { return asyncPinInit(${name}, async () => (${fields})); }
         }`
      : `class ${name} extends PinData { static new(n) { return pinInit(${name}, ${fields}); } }`;
  },
};

const stack = {
  create: (name) => `${name}.new(n)`,
  define: ({ k, name, first, open, d, custom }) => `
    class ${name} {
      #stack;
      ${constructor(k, "this.#stack = owner;")}
      static ${d.async} new(n) {
        ${d.await} using stack = new ${d.Stack}();
        const a = stack.use(${d.await} ${first});
        const b = stack.use(${d.await} ${open});
        const c = stack.${custom ? "adopt" : "use"}(${d.await} ${open}${custom ? ", (c) => c.close()" : ""});
        ${custom ? "stack.defer(() => undo(n));" : ""}
        return new ${name}(a, b, c, check(n), 2, stack.move());
      }
      [${d.key}]() { return this.#stack.${d.async ? "disposeAsync" : "dispose"}(); }
    }`,
};

const assemble = {
  imports: `import { assemble, assembleSync } from "pin-init";`,
  create: (name) => `${name}.new(n)`,
  define: ({ k, name, first, open, d, custom }) => `
    const ${name} = {
      new: (n) => ${d.async ? "assemble" : "assembleSync"}(${d.async} ({ own, defer }) => {
        const a = ${d.await} own(${first});
        const b = ${d.await} own(${open});
        const c = ${d.await} own(${open}${custom ? ", (c) => c.close()" : ""});
        ${custom ? "defer(() => undo(n));" : ""}
        return { a${k}: a, b, c, x: check(n), y: 2 };
      }),
    };`,
};

// What `assemble` gives: a record with a dispose method that is not enumerable.
const stackRecord = {
  create: (name) => `${name}.new(n)`,
  define: ({ k, name, first, open, d, custom }) => `
    const ${name} = {
      new: ${d.async} (n) => {
        ${d.await} using stack = new ${d.Stack}();
        const a = stack.use(${d.await} ${first});
        const b = stack.use(${d.await} ${open});
        const c = stack.${custom ? "adopt" : "use"}(${d.await} ${open}${custom ? ", (c) => c.close()" : ""});
        ${custom ? "stack.defer(() => undo(n));" : ""}
        const record = { a${k}: a, b, c, x: check(n), y: 2 };
        const owned = stack.move();
        const value = () => owned.${d.async ? "disposeAsync" : "dispose"}();
        return Object.defineProperty(record, ${d.key}, { value, configurable: true });
      },
    };`,
};

const effect = {
  imports: `import { Effect, Exit, Scope } from "effect";`,
  create: (name) => `${name}.new(n)`,
  define({ k, name, first, open, d, custom }) {
    const [lift, run] = d.async ? ["promise", "runPromise"] : ["sync", "runSync"];
    const acquire = (source) => `yield* Effect.acquireRelease(
      Effect.${lift}(() => ${source}), (value) => Effect.${lift}(() => value[${d.key}]()))`;
    return `
      class ${name} {
        #scope;
        ${constructor(k, "this.#scope = owner;")}
        static new(n) {
          const scope = Scope.makeUnsafe();
          const build = Effect.gen(function* () {
            const [a, b, c] = [${[first, open, open].map(acquire).join(", ")}];
            ${custom ? "yield* Effect.addFinalizer(() => Effect.sync(() => undo(n)));" : ""}
            return new ${name}(a, b, c, check(n), 2, scope);
          });
          const closeOnError = Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause)));
          return Effect.${run}(build.pipe(Scope.provide(scope), closeOnError));
        }
        [${d.key}]() { return Effect.${run}(Scope.close(this.#scope, Exit.void)); }
      }`;
  },
};

function family({ define, create }, k, d) {
  const open = d.async ? `Resource${k}.open(n)` : `new Resource${k}(n)`;
  const level = (depth) => `Level${depth}Of${k}`;
  const loop = (depth) => `
    ${d.async} (count) => {
      for (let n = 0; n < count; n++) {
        const object = (escaped[n & 255] = ${d.await} ${create(level(depth), d)});
        checksum += object.x + object.y;
        ${d.await} object[${d.key}]();
      }
    }`;
  return `
    class Resource${k} {
      constructor(n) { this.n${k} = n; }
      static async open(n) { return new Resource${k}(n); }
      ${d.async} [${d.key}]() { checksum += this.n${k} & 7; }
      ${d.async} close() { checksum += this.n${k} & 7; }
    }
    ${[1, 2, 3]
      .map((depth) => {
        const first = depth === 1 ? open : `${level(depth - 1)}.new(n)`;
        return define({ k, name: level(depth), first, open, d });
      })
      .join("\n")}
    ${define({ k, name: level("Custom"), first: open, open, d, custom: true })}
    loops.custom.push(${loop("Custom")});
    makers.push((n) => ${create(level(1), d)});
    loops.flat.push(${loop(1)});
    loops.nested.push(${loop(3)});
    loops.rollback.push(${d.async} (count) => {
      for (let n = -count; n < 0; n++) {
        try { ${d.await} ${create(level(1), d)}; } catch { checksum++; }
      }
    });`;
}

function sourceOf(contender, async) {
  const d = dialect(async);
  return `
    ${contender.imports ?? ""}
    let checksum = 0;
    const escaped = Array.from({ length: 256 });
    const failure = new Error("negative");
    const check = (n) => { if (n < 0) throw failure; return n; };
    const undo = (n) => { checksum += n & 3; };
    const loops = { flat: [], custom: [], nested: [], rollback: [] };
    export const makers = [];
    ${repeat(CLASSES, (k) => family(contender, k, d)).join("\n")}
    export ${d.async} function run(work, count) {
      checksum = 0;
      for (const loop of loops[work]) ${d.await} loop(count);
      return checksum;
    }`;
}

export async function loadContenders({ async }) {
  const { Stack } = dialect(async);
  const contenders = [
    ["by hand", byHand],
    ["pin-init", pinInit],
    ...(Stack in globalThis
      ? [
          ["stack in a class", stack],
          ["stack in a record", stackRecord],
        ]
      : []),
    ["assemble", assemble],
    ["Effect Scope", effect],
  ];
  const loaded = {};
  for (const [name, contender] of contenders) {
    const folder = `${async ? "async" : "sync"}-${name.replaceAll(" ", "-")}`;
    loaded[name] = await importGenerated(folder, sourceOf(contender, async));
  }
  return loaded;
}
