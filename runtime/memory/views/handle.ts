import type { Anchor, Window } from "../region.js";
import type { Member, ViewClass } from "../shape.js";

/** An initializer at work, which has to know what is written. */
export interface Builder {
  /** Setting the bit of a member is enough where its struct has only `isSolid` ones. */
  writtenMask: number;
  willWrite(member: Member): void;
}

/**
 * All that a view holds, and the token that its constructor takes. A new view of an element or of
 * borrowed bytes is anchored to its array or region, and gets a cell only once it needs one. So
 * where it does not escape, the engine allocates nothing for it.
 */
export class Handle {
  declare readonly type: ViewClass;
  /** The view's own cell, exactly if that has the same `type`. */
  declare anchor: Anchor;
  /** How far into the anchor the view's bytes lie. */
  declare shift: number;
  // What the anchor last said, so that an accessor need not ask it. An array has no accessors: its
  // window is open while its elements can be lent.
  declare window: Window;
  declare at: number;
  declare builder: Builder | undefined;

  constructor(
    type: ViewClass,
    anchor: Anchor,
    shift: number,
    window: Window,
    at: number,
    builder?: Builder,
  ) {
    this.type = type;
    this.anchor = anchor;
    this.shift = shift;
    this.window = window;
    this.at = at;
    this.builder = builder;
  }
}
