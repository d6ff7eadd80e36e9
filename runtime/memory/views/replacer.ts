import type { Replacer } from "../../core/replacer.js";
import { abandon } from "../../core/ownership.js";
import { LIVE, type Thrown } from "../../core/protocol.js";
import { allocateFresh } from "../homes/fresh.js";
import { CLOSED } from "../region.js";
import { isLayoutOf, nameOf } from "../shape.js";
import { traitsOf } from "../traits.js";
import { cellOf, rebind } from "./cell-of.js";
import { isRevoked, type Cell } from "./cell.js";
import { Draft } from "./draft.js";
import { expectStaysPut } from "./members.js";
import { pointeesOf } from "./values.js";

/** Drops the contents of `old`, and holds on to its memory. */
function vacate(old: Cell): Thrown | undefined {
  old.keepsBlock = true;
  try {
    old.dropKept();
    return undefined;
  } catch (error) {
    return { error };
  }
}

/** Whether the memory of a vacated cell is still its own: a clean-up may have ended the owner. */
function isStillThere({ parent, block }: Cell): boolean {
  return parent ? parent.findBlock() !== undefined : !isRevoked(block!);
}

function ownerGone(old: Cell): Thrown {
  const name = nameOf(old.type);
  return { error: new TypeError(`Dropping the old ${name} disposed its owner. Build a new one.`) };
}

/** Puts `next` where `old` was: in its memory, under its owner, and behind its view. */
function succeed(old: Cell, next: Cell): void {
  const { block, parent, index, offset, region, slot, watch } = old;
  Object.assign(next, {
    block,
    parent,
    index,
    offset,
    region,
    slot,
    window: CLOSED,
    handle: undefined,
  });
  next.watch ??= watch;
  parent?.children!.set(index, next);
  if (parent?.gaps) parent.gaps--;
  rebind(slot!, next);
}

/** How `update` and `reinit` replace the contents of a view. */
export function viewReplacer(target: object): Replacer {
  const cellNow = (): Cell => cellOf(target).current();
  const { type } = cellNow();
  const traits = traitsOf(type);
  const name = nameOf(type);
  return {
    type,

    // A subclass could bring a destructor that the target's view does not have.
    takes: (other) => isLayoutOf(other, type) && isLayoutOf(type, other),

    expectLive(): void {
      const block = cellNow().findBlock();
      if (!block || cellNow().state !== LIVE) {
        throw new TypeError(`This ${name} is disposed or unfinished. Build a new one instead.`);
      }
      if (block.origin === "borrowed" && traits.hasDestructor) {
        throw new TypeError(
          `A borrowed view cannot drop its ${name}. Replace it through its owner.`,
        );
      }
    },

    openAside(): Draft {
      const block = allocateFresh(type, traits.shape, "aside");
      block.region.standsFor = pointeesOf(cellNow());
      const draft = new Draft(traits, block.region).inBlock(block).withView();
      draft.startsClean = true;
      return draft;
    },

    commit(aside: object): void {
      const next = cellOf(aside);
      const source = next.locate();
      const old = cellNow().keep();
      const thrown = vacate(old);
      if (!isStillThere(old)) abandon(aside, old.releaseBlock(thrown ?? ownerGone(old))!.error);
      succeed(old, next);
      // The views that were built aside now have to look for their bytes again.
      source.epoch++;
      next.locate().bytes.set(source.bytes, next.at);
      if (thrown) throw thrown.error;
    },

    reopen(movable: boolean): Draft {
      const old = cellNow().keep();
      expectStaysPut(old, movable);
      const thrown = vacate(old) ?? (isStillThere(old) ? undefined : ownerGone(old));
      if (thrown) throw old.releaseBlock(thrown)!.error;
      const draft = new Draft(traits, old.region);
      succeed(old, draft);
      return draft;
    },
  };
}
