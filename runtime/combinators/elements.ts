import { FUSED, type SlotType } from "../core/protocol.js";
import { checkedRecipe } from "../core/checked-recipe.js";

/** The indices from `start` up to `end`. Its other members are between it and its writers. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Writes one field of the element at `index`. */
export type Writer = { write(range: Range, index: number, value: unknown): void }["write"];

/** The range of one element that is built through its slot. */
interface OneSlot extends Range {
  readonly slot: Record<string, unknown>;
}

/** An element callback whose macro has only plain fields, turned into a loop over a range. */
export interface Fused {
  readonly typeOf: () => SlotType;
  readonly movable: boolean;
  readonly keys: readonly string[];
  /** Takes a writer for each key, and returns `__InitOk`. */
  readonly fill: (range: Range, ...writers: Writer[]) => unknown;
}

/**
 * The expansion of `(i) => init(P, { … })` in an array function. It is that same callback, with the
 * loop attached for a C array that can use it.
 */
export function elements(
  typeOf: Fused["typeOf"],
  movable: boolean,
  keys: Fused["keys"],
  fill: Fused["fill"],
): (index: number) => unknown {
  const writers = keys.map(
    (key): Writer =>
      (range: OneSlot, _, value) =>
        void (range.slot[key] = value),
  );
  const callback = (start: number): unknown =>
    checkedRecipe(
      typeOf(),
      (slot) => fill({ start, end: start + 1, slot } as Range, ...writers),
      movable,
      keys,
    );
  return Object.assign(callback, { [FUSED]: { typeOf, movable, keys, fill } satisfies Fused });
}
