import { refuseAsync } from "./checks.js";
import { describe } from "./errors.js";
import { Guard, drainOwned } from "./guard.js";
import { Initializer } from "./initializer.js";
import {
  DROPPED,
  FRESH_PLACE,
  GUARD,
  INIT_OK,
  KIND,
  RUN,
  type Place,
  type Slot,
  type SlotType,
} from "./protocol.js";

/**
 * The body of an expansion. It allocates the slot itself unless `guard.slot` is set. It may take
 * its inputs as arguments, so that it need not be a new closure each time.
 */
export type Build = (type: SlotType, guard: Guard, a?: Slot, b?: Slot, c?: Slot) => unknown;
/** The body of an expansion that leaves allocation to the runtime. */
export type Fill = (slot: Slot, guard: Guard) => unknown;

export function refuseType(type: unknown, base: string): never {
  throw new TypeError(`Cannot initialize ${describe(type)}: it must extend ${base}.`);
}

export function expectInitOk(returned: unknown): void {
  if (returned !== INIT_OK) {
    throw new TypeError("An initializer ended without __InitOk. Expand its source again.");
  }
}

function rollBack(guard: Guard, error: unknown): void {
  // Set first, so that a clean-up which disposes the object finds nothing to do.
  guard.state = DROPPED;
  guard.unwind(drainOwned(guard.slot, { error }));
}

/** What a synchronous macro expands to: all or nothing, afresh on each run. */
export class Recipe extends Initializer {
  declare readonly type: SlotType;
  declare readonly build: Build;
  declare readonly movable: boolean;
  declare readonly a: unknown;
  declare readonly b: unknown;
  declare readonly c: unknown;

  constructor(type: SlotType, build: Build, movable: boolean, a?: Slot, b?: Slot, c?: Slot) {
    super();
    this.type = type;
    this.build = build;
    this.movable = movable;
    this.a = a;
    this.b = b;
    this.c = c;
  }

  [RUN](place?: Place): Slot {
    const { type, build } = this;
    const guard = place === undefined ? new Guard() : (place.open(type, this.movable) as Guard);
    try {
      expectInitOk(build(type, guard, this.a, this.b, this.c));
      return guard.finish();
    } catch (error) {
      return rollBack(guard, error);
    }
  }
}

class LayoutRecipe extends Recipe {
  override [RUN](place: Place | undefined = this.type[FRESH_PLACE]): Slot {
    // Not `super[RUN]`, which the engine looks up the slow way.
    return Recipe.prototype[RUN].call(this, place);
  }
}

/** Makes the object for a guard, unless a place has supplied one. */
export function slotFor(type: SlotType, guard: { slot: Slot }): Slot {
  const slot: Slot = guard.slot ?? new type(guard);
  slot[GUARD](guard);
  return slot;
}

/** A recipe for a type about which the transformer knew nothing. */
export function checkedRecipe(type: SlotType, fill: Fill, movable: boolean): Recipe {
  const kind = type?.[KIND];
  if (kind === "layout") {
    return new LayoutRecipe(type, (_, guard) => fill(guard.slot, guard), movable);
  }
  if (kind === "async") refuseAsync(describe(type));
  if (kind !== "sync") refuseType(type, "PinData");
  return new Recipe(type, (_, guard) => fill(slotFor(type, guard), guard), movable);
}
