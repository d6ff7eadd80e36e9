import { BUILDING, DROPPED, LIVE, pinnedDrop } from "../../core/protocol.js";
import type { State, Thrown } from "../../core/protocol.js";
import { CLOSED, type Anchor, type Block, type Region, type Window } from "../region.js";
import type { AnyView, Member, RecordShape } from "../shape.js";
import type { Traits } from "../traits.js";
import { Draft, clearBytes } from "./draft.js";
import { Handle, type Builder } from "./handle.js";

/**
 * Stands in for the draft of a small value that is only written, read and disposed, at a third of
 * the size. Whatever else happens, it first becomes the draft that it stood for, and then defers to
 * that. Only for a class whose traits say `isSimple`, and an initializer that arms nothing.
 */
export class Lease implements Anchor, Builder {
  declare readonly type: undefined;
  declare readonly region: Region;
  declare readonly at: number;
  declare window: Window;
  declare readonly traits: Traits;
  declare readonly block: Block;
  declare readonly handle: Handle;
  declare readonly slot: AnyView;
  declare state: State;
  declare writtenMask: number;
  declare draft: Draft | undefined;

  constructor(traits: Traits, block: Block) {
    const { region, offset } = block;
    this.type = this.draft = undefined;
    this.region = region;
    this.at = offset;
    this.window = region.window;
    this.traits = traits;
    this.block = block;
    this.state = BUILDING;
    this.writtenMask = 0;
    this.handle = new Handle(traits.type, this, 0, this.window, offset, this);
    this.slot = block.view = traits.create!(this.handle);
  }

  finish(): AnyView {
    const { traits } = this;
    const isDone = this.writtenMask === traits.allWritten && this.window.open;
    if (this.draft !== undefined || !isDone) return this.settle().finish();
    if (traits.isPadded) {
      for (const range of (traits.shape as RecordShape).padding) {
        clearBytes(this.region.bytes, this.at + range[0], this.at + range[1]);
      }
    }
    this.state = LIVE;
    this.handle.builder = undefined;
    return this.slot;
  }

  dropAtOnce(): boolean {
    if (this.state !== LIVE || !this.window.open || this.slot[pinnedDrop]) return false;
    this.state = DROPPED;
    this.window = this.handle.window = CLOSED;
    this.block.release?.();
    return true;
  }

  settle(): Draft {
    if (this.draft !== undefined) return this.draft;
    const { state, handle } = this;
    const draft = (this.draft = new Draft(this.traits, this.region));
    if (state !== DROPPED) draft.inBlock(this.block);
    draft.slot = this.slot;
    draft.handle = handle;
    draft.state = state;
    draft.writtenMask = this.writtenMask;
    draft.whole = state !== BUILDING;
    draft.ended = state === DROPPED;
    handle.anchor = draft;
    handle.builder = state === BUILDING ? draft : undefined;
    return draft;
  }

  locate(): Region {
    return this.settle().locate();
  }

  willWrite(member: Member): void {
    this.settle().willWrite(member);
  }

  unwind(thrown?: Thrown): void {
    this.settle().unwind(thrown);
  }
}
