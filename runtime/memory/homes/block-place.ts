import type { PlainGuard, PlainPlace } from "../../combinators/plain-struct.js";
import { describe } from "../../core/errors.js";
import type { SlotType } from "../../core/protocol.js";
import type { Block } from "../region.js";
import { isLayout, nameOf, type AggregateShape, type ViewClass } from "../shape.js";
import { knownTraits, traitsOf, type Traits } from "../traits.js";
import { Draft } from "../views/draft.js";
import { Lease } from "../views/lease.js";

/** Gives a block for a value, or throws. */
export type Allocate = (type: ViewClass, shape: AggregateShape) => Block;

/** Starts a value in a block, which is released if that fails. */
export function draftIn(block: Block, traits: Traits, shape = traits.shape): Draft {
  const draft = new Draft(traits, block.region).inBlock(block);
  draft.shape = shape;
  draft.startsClean = block.origin === "fresh";
  try {
    block.view = draft.withView().slot;
  } catch (error) {
    draft.unwind({ error });
  }
  return draft;
}

function firstTraits(type: unknown): Traits {
  if (isLayout(type)) return traitsOf(type);
  throw new TypeError(`Only a C layout can be built in raw memory. Use Box for ${nameOf(type)}.`);
}

/** The place of a home that has memory. */
export function blockPlace(allocate: Allocate): PlainPlace {
  return {
    open(type: unknown): Draft {
      const traits = knownTraits(type) ?? firstTraits(type);
      return draftIn(allocate(traits.type, traits.shape), traits);
    },
    openPlain(type: unknown, movable: boolean): PlainGuard {
      const traits = knownTraits(type) ?? firstTraits(type);
      if (!traits.isSimple) return this.open(type as SlotType, movable);
      return new Lease(traits, allocate(traits.type, traits.shape));
    },
    accept(value: unknown): never {
      throw new TypeError(
        `Cannot move ${describe(value)} into this memory: a finished value is never copied. ` +
          "Pass an initializer that builds it there.",
        { cause: value },
      );
    },
  };
}
