import type { Replacer } from "../../core/replacer.js";
import { abandon } from "../../core/ownership.js";
import { LIVE, type Slot, type Thrown } from "../../core/protocol.js";
import { allocateFresh } from "../homes/fresh.js";
import { CELL, hasDestructor, isLayoutOf, nameOf } from "../shape.js";
import type { Cell } from "./cell.js";
import { Draft } from "./draft.js";
import { expectStaysPut } from "./members.js";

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
  return parent ? parent.findBlock() !== undefined : !block!.revoked;
}

function ownerGone(old: Cell): Thrown {
  const name = nameOf(old.type);
  return { error: new TypeError(`Dropping the old ${name} disposed its owner. Build a new one.`) };
}

/** Puts `next` where `old` was: in its memory, under its owner, and behind its view. */
function succeed(old: Cell, next: Cell): void {
  const { block, parent, index, offset, slot } = old;
  Object.assign(next, { block, parent, index, offset, slot });
  parent?.children!.set(index, next);
  slot[CELL] = next;
}

/** How `update` and `reinit` replace the contents of a view. */
export function viewReplacer(target: Slot): Replacer {
  const cellNow = (): Cell => target[CELL].current();
  const { type } = cellNow();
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
      if (block.origin === "borrowed" && hasDestructor(type)) {
        throw new TypeError(
          `A borrowed view cannot drop its ${name}. Replace it through its owner.`,
        );
      }
    },

    openAside(): Draft {
      const draft = new Draft(type).inBlock(allocateFresh(type, "aside")).withView();
      draft.startsClean = true;
      return draft;
    },

    commit(aside: Slot): void {
      const next: Cell = aside[CELL];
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
      const draft = new Draft(type);
      succeed(old, draft);
      return draft;
    },
  };
}
