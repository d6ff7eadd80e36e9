// Random sequences of synchronous operations on objects and homes, whose clean-ups run further ones.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Arc, Box, StackInit, assembleSync, ok, reinit, update } from "pin-init";

const OPERATIONS = {
  update: ({ target }, recipe) => update(target, recipe),
  reinit: ({ target }, recipe) => reinit(target, recipe),
  "dispose target": ({ target }) => target[Symbol.dispose](),
  "fill slot": ({ slot }, recipe) => slot.tryInit(recipe),
  "empty slot": ({ slot }) => slot[Symbol.dispose](),
  "clone arc": ({ arcs }) => arcs.push(arcs.at(-1).clone()),
  "drop arc": ({ arcs }) => arcs[0][Symbol.dispose](),
  "move result": ({ result, owner }) => owner.own(result),
  "drop result": ({ result }) => result[Symbol.dispose](),
  own: ({ owner }, recipe) => owner.own(recipe),
  release: ({ owner, target }) => owner.release(target),
};

const name = fc.constantFrom(...Object.keys(OPERATIONS));
const operation = (onClose) =>
  fc.record({ name, factory: fc.nat(3), fails: fc.nat(5), closeFails: fc.nat(7), onClose });
const operations = fc.array(operation(fc.option(operation(fc.constant(null)), { freq: 2 })), {
  maxLength: 10,
});

function perform(factories, steps) {
  const events = [];
  const open = new Set();
  const state = {};

  function attempt({ name, factory, fails, closeFails, onClose }) {
    const acquire = () => {
      const id = events.push("open");
      open.add(id);
      return () => {
        events.push(open.delete(id) ? `close ${id}` : "closed twice");
        if (onClose) attempt(onClose);
        if (closeFails === 0) throw new Error("stuck");
      };
    };
    try {
      OPERATIONS[name](state, factories[factory](acquire, fails === 0));
    } catch (error) {
      events.push(`${name}: ${error.message}`);
    }
  }

  const quiet = () =>
    factories[0](() => {
      const id = events.push("open");
      open.add(id);
      return () => events.push(open.delete(id) ? `close ${id}` : "closed twice");
    });
  state.owner = assembleSync(({ own, release }) => ({ own, release }));
  state.target = state.owner.own(quiet());
  state.target.extra = "stays";
  state.slot = new StackInit();
  state.arcs = [Arc.init(quiet())];
  state.result = ok(Box.init(quiet()));
  for (const step of steps) attempt(step);

  // Closing one may fill another, but only so often.
  for (let round = 0; round < 3; round++) {
    for (const held of [state.owner, state.target, state.slot, state.result, ...state.arcs]) {
      try {
        held[Symbol.dispose]();
      } catch (error) {
        events.push(error.message);
      }
    }
  }
  assert.deepEqual(
    [[...open], events.includes("closed twice"), state.target.extra],
    [[], false, "stays"],
  );
  return events;
}

/** `expansions` are the factories of `factories.js`, expanded in ways that have to come to the same. */
export function checkReplacements(expansions, { seed, runs }) {
  const property = fc.property(operations, (steps) => {
    const [first, ...others] = expansions.map((factories) => perform(factories, steps));
    for (const events of others) assert.deepEqual(events, first);
  });
  fc.assert(property, { seed, numRuns: runs });
}
