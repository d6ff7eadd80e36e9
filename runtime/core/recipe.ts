import { refuse, refuseAsync } from "./checks.js";
import { describe } from "./errors.js";
import { Guard } from "./guard.js";
import { Initializer } from "./initializer.js";
import { FRESH_PLACE, INIT_OK, KIND, RUN } from "./protocol.js";
import type { Place, SlotGuard, SlotType } from "./protocol.js";
import { slotFor } from "./slot-class.js";

/** The body of an expansion, which writes the slot and returns `__InitOk`. */
export type Fill<T = never, G = SlotGuard> = (slot: T, guard: G) => unknown;

/** A body that allocates the slot itself, unless `guard.slot` is set, and may take inputs. */
export type Build<T, G = SlotGuard> = (
  type: SlotType<T>,
  guard: G,
  ...inputs: [unknown, unknown, unknown]
) => unknown;

export function refuseType(type: unknown, base: string): never {
  return refuse(`Cannot initialize ${describe(type)}: it must extend ${base}.`);
}

export function expectInitOk(returned: unknown): void {
  if (returned !== INIT_OK) refuse("An initializer ended without __InitOk.");
}

/** What is the same each time that one macro call is evaluated. */
export interface Blueprint<T> {
  readonly type: SlotType<T>;
  readonly movable: boolean;
  /** The keys that `build` writes. */
  readonly fields: readonly string[] | undefined;
  readonly build: Build<T>;
}

/** What a synchronous macro expands to: all or nothing, afresh on each run. */
export class Recipe<T = unknown> extends Initializer<T> {
  declare readonly blueprint: Blueprint<T>;
  declare readonly a: unknown;
  declare readonly b: unknown;
  declare readonly c: unknown;

  constructor(blueprint: Blueprint<T>, a?: unknown, b?: unknown, c?: unknown) {
    super();
    this.blueprint = blueprint;
    this.a = a;
    this.b = b;
    this.c = c;
  }

  /** A home with no place passes `convert`, and need not catch: a throw costs twenty runs. */
  [RUN](place?: Place, convert?: (error: unknown) => unknown): T {
    const { type, movable, fields, build } = this.blueprint;
    const guard = place ? place.open(type, movable) : new Guard();
    guard.fields = fields;
    try {
      expectInitOk(build(type, guard, this.a, this.b, this.c));
      return guard.finish() as T;
    } catch (error) {
      if (convert) throw convert((guard as Guard).drain({ error })!.error);
      return guard.unwind({ error }) as never;
    }
  }
}

/** Not a `Recipe` to a home, because it always has a place. */
class LayoutRecipe<T> extends Initializer<T> {
  declare readonly blueprint: Blueprint<T>;

  constructor(blueprint: Blueprint<T>) {
    super();
    this.blueprint = blueprint;
  }

  [RUN](place: Place | undefined = this.blueprint.type[FRESH_PLACE]): T {
    return Recipe.prototype[RUN].call(this, place) as T;
  }
}

/** A recipe for a type about which the transformer knew nothing. */
export function checkedRecipe<T, S = T, G = SlotGuard>(
  type: SlotType<T>,
  fill: Fill<S, G>,
  movable: boolean,
  fields?: readonly string[],
): Initializer<T> {
  const kind = type?.[KIND];
  if (kind === "layout") {
    const build: Build<T> = (_, guard) => fill(guard.slot as S, guard as G);
    return new LayoutRecipe({ type, movable, fields, build });
  }
  if (kind === "async") refuseAsync(describe(type));
  if (kind !== "sync") refuseType(type, "PinData");
  const build: Build<T> = (_, guard) => fill(slotFor(type, guard) as unknown as S, guard as G);
  return new Recipe({ type, movable, fields, build });
}
