import { describe } from "../../core/errors.js";
import type { Place } from "../../core/protocol.js";
import type { Block } from "../region.js";
import { SHAPE, nameOf, type LayoutType } from "../shape.js";
import { Draft } from "../views/draft.js";

/** The place of a home that has memory. `allocate` gives a block for a type, or throws. */
export function blockPlace(allocate: (type: LayoutType) => Block): Place {
  return {
    open(type: LayoutType): Draft {
      if (!type[SHAPE]) {
        throw new TypeError(
          `Only a C layout can be built in raw memory. Use Box for ${nameOf(type)}.`,
        );
      }
      const block = allocate(type);
      const draft = new Draft(type).inBlock(block);
      draft.startsClean = block.origin === "fresh";
      try {
        block.view = draft.withView().slot;
      } catch (error) {
        draft.unwind({ error });
      }
      return draft;
    },
    accept(value: unknown): never {
      throw new TypeError(
        `Cannot move ${describe(value)} into this memory: a finished value is never copied. ` +
          "Pass an initializer that builds it there.",
      );
    },
  };
}
