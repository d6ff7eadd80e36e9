// What only expansions of format 1 call. Libraries have shipped those, so all of it stays.
import type { AsyncGuard } from "../async/guard.js";
import { asyncClassRecipe } from "../async/recipe.js";
import { observeFields } from "../combinators/observed-fields.js";
import { throwIfAborted } from "../core/checks.js";
import { attempt } from "../core/eventually.js";
import type { Cleanup, Guard } from "../core/guard.js";
import { GUARD, type Built, type Callback, type Eventually } from "../core/protocol.js";
import type { Guarded, SlotType } from "../core/protocol.js";
import { checkedRecipe } from "../core/checked-recipe.js";
import type { Fill } from "../core/recipe.js";

/** The value of `from(source)`, for a class that owns it itself. */
export { take } from "../core/guard.js";

/** The key of a method that drops what a class holds in private fields. */
export const dropOwned: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.dropOwned");

type Inputs = [a?: unknown, b?: unknown, c?: unknown];
type Build = (type: SlotType, guard: object, ...inputs: Inputs) => unknown;

/** More errors than a class has fields. The stack is then too deep to call the method at all. */
const MAX_ERRORS = 1000;

/** Runs again for as long as it throws, since each call of the method goes on where the last threw. */
class OwnedInClass implements Cleanup {
  readonly value: OwnedInClass = this;
  readonly #slot: { [dropOwned](): void };
  readonly #older: Cleanup | undefined;
  #attemptsLeft = MAX_ERRORS;

  constructor(slot: { [dropOwned](): void }, older: Cleanup | undefined) {
    this.#slot = slot;
    this.#older = older;
  }

  get older(): Cleanup | undefined {
    return --this.#attemptsLeft > 0 ? this : this.#older;
  }

  dispose(): void {
    this.#slot[dropOwned]();
    this.#attemptsLeft = 0;
  }
}

function known(type: SlotType, build: Build, movable: boolean, inputs: Inputs): unknown {
  const fill = (slot: object, guard: Guard): unknown => {
    if (dropOwned in slot) guard.newest = new OwnedInClass(slot as never, guard.newest);
    return build(type, guard, ...inputs);
  };
  return checkedRecipe(type, observeFields(type, fill), movable);
}

/** The expansion of `pinInit` and `tryPinInit`. */
export function pinInit(type: SlotType, fill: Fill<object>): unknown {
  return checkedRecipe(type, observeFields(type, fill), false);
}

/** The expansion of `init` and `tryInit`. */
export function init(type: SlotType, fill: Fill<object>): unknown {
  return checkedRecipe(type, observeFields(type, fill), true);
}

/** `pinInit` for a class that the transformer saw extend `PinData`. */
export function pinInitKnown(type: SlotType, build: Build, ...inputs: Inputs): unknown {
  return known(type, build, false, inputs);
}

/** `init` for a class that the transformer saw extend `PinData`. */
export function initKnown(type: SlotType, build: Build, ...inputs: Inputs): unknown {
  return known(type, build, true, inputs);
}

/** An async guard as these expansions know it. They write the fields themselves. */
class FormerGuard {
  readonly #guard: AsyncGuard;
  readonly slot: unknown;

  constructor(guard: AsyncGuard) {
    this.#guard = guard;
    this.slot = guard.slot;
  }

  get signal(): AbortSignal {
    return this.#guard.signal;
  }

  throwIfAborted(): void {
    throwIfAborted(this.#guard.context);
  }

  from(source: unknown, dispose?: unknown): Eventually<Built> {
    const guard = this.#guard;
    guard.key = undefined;
    return attempt(
      () => guard.from(source, dispose),
      () => ({ value: guard.value }),
    );
  }

  start(source: unknown): Eventually<Built> {
    return this.from(source);
  }

  /** It never gives nothing, so the expansion never goes on to read `nested`. */
  settle(built: Built): Built {
    return built;
  }

  run(step: unknown): Eventually<void> {
    return this.#guard.run(step);
  }

  defer(cleanup: unknown): void {
    this.#guard.defer(cleanup);
  }

  parallel(...branches: ((guard: FormerGuard) => Promise<Built>)[]): Promise<unknown[]> {
    return this.#guard.parallel(
      ...branches.map(
        (branch) => async (guard: AsyncGuard) =>
          guard.set((await branch(new FormerGuard(guard))).value),
      ),
    );
  }

  // An optimized expansion makes this the object's guard, until it first waits.
  own(value: unknown): unknown {
    return this.#guard.own(value);
  }

  dropValue(destructor: Callback | undefined): Promise<void> {
    return this.#guard.dropValue(destructor);
  }
}

/** The expansion of `asyncPinInit`. */
export function asyncPinInit(type: SlotType, fill: Fill<unknown, FormerGuard>): unknown {
  return asyncClassRecipe(type, (slot, guard) => {
    const body = fill(slot, new FormerGuard(guard));
    (slot as Guarded<AsyncGuard>)[GUARD](guard);
    return body;
  });
}

/** `asyncPinInit` for a class that the transformer saw extend `AsyncPinData`. */
export function asyncPinInitKnown(type: SlotType, build: Build): unknown {
  return asyncPinInit(type, (_, guard) => build(type, guard));
}
