import { refuse } from "./checks.js";
import { Guard } from "./guard.js";
import { Initializer } from "./initializer.js";
import { INIT_OK, RUN } from "./protocol.js";
import type { Place, SlotGuard, SlotType } from "./protocol.js";

/** The body of an expansion, which writes the slot and returns `__InitOk`. */
export type Fill<T = never, G = SlotGuard> = (slot: T, guard: G) => unknown;

/** A body that allocates the slot itself, unless `guard.slot` is set, and may take inputs. */
export type Build<T, G = SlotGuard> = (
  type: SlotType<T>,
  guard: G,
  ...inputs: [unknown, unknown, unknown]
) => unknown;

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
