// Random programs, each printed twice: with the macros, and with `using` as the reference.
// A program is a tree of objects, arrays, chains, scopes and closures around resources.
import fc from "fast-check";

const rarely = (...others) =>
  fc.oneof({ weight: 14, arbitrary: fc.constant("ok") }, ...others.map(fc.constant));
const outcome = rarely("throw", "err");
const closing = fc.oneof({ weight: 4, arbitrary: fc.constant("ok") }, fc.constant("throw"));
const node = (kind, parts) => fc.record({ kind: fc.constant(kind), ...parts });

/** `async` adds promises; `parallel` adds fields that start together, which `using` cannot say. */
export function programs({ async = false, parallel = false } = {}) {
  const ticks = async ? fc.nat(6) : fc.constant(0);
  const list = (item) => fc.array(item, { maxLength: 4 });

  const level = (depth) => {
    const resource = node("resource", { outcome, closing, ticks });
    if (depth === 0) return resource;
    const inner = level(depth - 1);
    const field = fc.oneof(
      { weight: 4, arbitrary: node("from", { source: inner, conditional: fc.boolean() }) },
      node("own", { outcome: rarely("throw"), closing, ticks }),
      node("adopt", { closing, ticks }),
      node("plain", { outcome: rarely("throw"), ticks }),
    );
    const entry = fc.oneof(
      { weight: 6, arbitrary: field },
      node("run", { outcome, ticks }),
      node("defer", { closing, ticks }),
      ...(parallel ? [{ weight: 4, arbitrary: node("parallel", { fields: list(field) }) }] : []),
    );
    const object = node("object", {
      entries: list(entry),
      destructor: fc.option(closing),
      style: fc.constantFrom("factory", "outside", "unknown", ...(async ? [] : ["closure"])),
      ticks,
    });
    return fc.oneof(
      { weight: 6, arbitrary: object },
      resource,
      node("array", { elements: list(inner) }),
      node("chain", { source: inner, outcome, ticks }),
      node("scope", { source: inner, outcome }),
      node("shared", { source: inner }),
    );
  };
  return level(3).map((tree) => number(structuredClone(tree), { next: 0 }));
}

function number(tree, counter) {
  tree.id = counter.next++;
  for (const child of childrenOf(tree)) number(child, counter);
  return tree;
}

function childrenOf({ source, entries, fields, elements }) {
  return source ? [source] : (entries ?? fields ?? elements ?? []);
}

/** The calls that both printings make on the `world`. */
function actions({ id, outcome = "ok", closing = "ok", ticks = 0 }) {
  return {
    open: `world.open(${id}, "${outcome}", "${closing}", ${ticks})`,
    step: `world.step(${id}, "${outcome}", ${ticks})`,
    cleanUp: `world.cleanUp(${id}, "${closing}", ${ticks})`,
  };
}

function destructorOf({ id, destructor, ticks }) {
  return `world.destruct(${id}, "${destructor}", ${ticks})`;
}

/** A module that exports `make(world)`, which returns an initializer. */
export function withMacros(tree, async) {
  const classes = [];
  const wait = async ? "await " : "";

  function entry(part) {
    const { open, step, cleanUp } = actions(part);
    const field = (value) => `f${part.id}: ${value}`;
    switch (part.kind) {
      case "from": {
        const owned = `from(${initializer(part.source)})`;
        return field(part.conditional ? `!world ? null : ${owned}` : owned);
      }
      case "own":
        return field(`from(world.unwrap(${open}))`);
      case "adopt":
        return field(`from(world.arm(${part.id}), () => ${cleanUp})`);
      case "plain":
        return field(wait + step);
      case "run":
        return `...run(() => ${step})`;
      case "defer":
        return `...defer((world.arm(${part.id}), () => ${cleanUp}))`;
      case "parallel":
        return `...parallel({ ${part.fields.map(entry).join(", ")} })`;
    }
  }

  function statement(part) {
    const text = entry(part);
    if (part.kind === "run")
      return `{ const verdict = ${actions(part).step}; if (!verdict.ok) return verdict; }`;
    return text
      .replace(/^\.\.\.defer/, "guard.defer")
      .replace(
        /^(f\d+): (!world \? null : )?(from)?/,
        (_, name, test = "", from) => `slot.${name} = ${test}${from ? "guard.from" : ""}`,
      );
  }

  function object(part) {
    const name = `Class${part.id}`;
    const macro = (type) => {
      const literal = `{ ${part.entries.map(entry).join(",\n")} }`;
      return async
        ? `asyncPinInit(${type}, async () => (${literal}))`
        : `tryPinInit(${type}, ${literal})`;
    };
    const destructor = part.destructor
      ? `[pinnedDrop]() { const { world } = current; return ${destructorOf(part)}; }`
      : "";
    const factory = part.style === "factory" ? `static new(world) { return ${macro(name)}; }` : "";
    classes.push(
      `class ${name} extends ${async ? "AsyncPinData" : "PinData"} { ${factory} ${destructor} }`,
    );
    if (part.style === "factory") return `${name}.new(world)`;
    if (part.style !== "closure") return macro(part.style === "outside" ? name : `[${name}][0]`);
    return `pinInitFromClosure(${name}, (slot, guard) => { ${part.entries.map(statement).join(";\n")} })`;
  }

  function initializer(part) {
    const { open, step } = actions(part);
    switch (part.kind) {
      case "resource":
        return async ? `asyncPinInitArrayFromFn(1, () => ${open})` : `initScope(() => ${open})`;
      case "object":
        return object(part);
      case "array": {
        const makers = part.elements.map((element) => `() => ${initializer(element)}`);
        const make = async ? "asyncPinInitArrayFromFn" : "pinInitArrayFromFn";
        return `${make}(${makers.length}, (index) => [${makers.join(", ")}][index]())`;
      }
      case "chain":
        return `${initializer(part.source)}.chain(() => ${step})`;
      case "scope": {
        const verdict = `const verdict = world.stepNow(${part.id}, "${part.outcome}");`;
        return `pinInitScope(() => { ${verdict} return verdict.ok ? ${initializer(part.source)} : verdict; })`;
      }
      case "shared": {
        const inner = initializer(part.source);
        return async
          ? `asyncPinInitArrayFromFn(1, (_, signal) => Arc.tryAsyncPinInit(${inner}, { signal }))`
          : `initScope(() => Arc.tryPinInit(${inner}))`;
      }
    }
  }

  const root = initializer(tree);
  return `
    import { Arc, AsyncPinData, PinData, asyncPinInit, asyncPinInitArrayFromFn } from "pin-init";
    import { defer, from, initScope, parallel, pinInitArrayFromFn, pinInitFromClosure } from "pin-init";
    import { pinInitScope, pinnedDrop, run, tryPinInit } from "pin-init";
    const current = {};
    ${classes.join("\n")}
    export function make(world) { current.world = world; return ${root}; }`;
}

/**
 * A module that exports `make(world)`, which returns a disposable. Each object is a generator
 * paused among its `using` declarations, so the language itself does all the unwinding.
 */
export function withUsing(tree, async) {
  const [wait, asyncWord] = async ? ["await ", "async "] : ["", ""];
  const using = (id, value) => `${wait}using held${id} = ${value};`;
  const later = (action) => `world.disposable(() => ${action})`;
  const scope = (statements) =>
    `${wait}world.hold(${asyncWord}function* () { ${statements.join("\n")} yield; })`;
  const check = (action) => `world.unwrap(${wait}${action})`;

  function entry(part) {
    const { open, step, cleanUp } = actions(part);
    if (part.kind === "from") return using(part.id, value(part.source));
    if (part.kind === "own") return using(part.id, check(open));
    if (part.kind === "plain" || part.kind === "run") return `${check(step)};`;
    return `world.arm(${part.id}); ${using(part.id, later(cleanUp))}`;
  }

  function value(part) {
    const { open, step } = actions(part);
    switch (part.kind) {
      case "resource":
        return check(open);
      case "object": {
        const destructor = part.destructor ? [using(part.id, later(destructorOf(part)))] : [];
        return scope([...part.entries.map(entry), ...destructor]);
      }
      case "array":
        return scope(part.elements.map((element) => using(element.id, value(element))));
      case "chain":
        return scope([using(part.id, value(part.source)), `${check(step)};`]);
      case "scope":
        return `(world.unwrap(world.stepNow(${part.id}, "${part.outcome}")), ${value(part.source)})`;
      case "shared":
        return value(part.source);
    }
  }
  return `export ${asyncWord}function make(world) { return ${value(tree)}; }`;
}
