import { refusePromise } from "../../core/checks.js";
import { addError } from "../../core/errors.js";
import { BUILDING, DROPPED, LIVE, pinnedDrop } from "../../core/protocol.js";
import type { State, Thrown } from "../../core/protocol.js";
import { CLOSED, type Anchor, type Block, type Region, type Window } from "../region.js";
import { elementAt, nameOf } from "../shape.js";
import type {
  AggregateShape,
  AnyView,
  Member,
  RecordShape,
  TypedArray,
  ViewClass,
} from "../shape.js";
import { hasDestructor, traitsOf, type Traits } from "../traits.js";
import { attempt, runCleanups, type Cleanup } from "./cleanups.js";
import { Handle, type Builder } from "./handle.js";

/**
 * The life of one aggregate in memory, behind its view. Cells form a tree like the members do, but
 * only those that were built, or that something had to be remembered for, exist.
 * Invariant: bytes are reached only while `window` is open, and a value that ends sees to it that
 * neither its own is, nor that of any value inside it.
 */
export class Cell implements Anchor {
  // Assigned in the constructor: field initializers are one more function for the engine to inline.
  declare readonly type: ViewClass;
  declare state: State;
  declare region: Region;
  declare window: Window;
  declare at: number;
  declare readonly traits: Traits;
  declare shape: AggregateShape;
  /** The view. It is missing until its constructor has returned. */
  declare slot: AnyView | undefined;
  /** The handle of the view, where no other has been anchored here. */
  declare handle: Handle | undefined;
  // A cell has a block, or a parent and an index in it. Its offset is relative to either.
  declare block: Block | undefined;
  declare parent: Cell | undefined;
  declare index: number;
  declare offset: number;
  declare children: Map<number, Cell> | undefined;
  /**
   * An array keeps no cell for an element with nothing to drop, so several may stand for it or its
   * members. The first to be dropped or replaced is kept, and the others then defer to it.
   */
  declare loose: boolean;
  /** Whether the bytes are a whole value. One that was not built on its own asks its parent. */
  declare whole: boolean | undefined;
  /** Destructors and clean-ups can still use the view. After them it has ended. */
  declare ended: boolean;
  declare newest: Cleanup | undefined;
  /** The typed arrays that members were last read as. */
  declare typedArrays: (TypedArray | undefined)[] | undefined;
  /** Set while the contents are dropped to make room for new ones in the same block. */
  declare keepsBlock: boolean;
  /** How many elements of an array have ended, and not been replaced. */
  declare gaps: number;
  /** Tells an owner that the value is disposed. */
  declare watch: ((ended: boolean) => void) | undefined;

  constructor(traits: Traits, region: Region, state: State = LIVE) {
    this.type = traits.type;
    this.state = state;
    this.region = region;
    this.window = CLOSED;
    this.at = 0;
    this.traits = traits;
    this.shape = traits.shape;
    this.slot = this.handle = this.block = this.parent = undefined;
    this.index = this.offset = this.gaps = 0;
    this.children = this.whole = this.newest = this.typedArrays = this.watch = undefined;
    this.loose = this.ended = this.keepsBlock = false;
  }

  inBlock(block: Block): this {
    this.block = block;
    this.offset = this.at = block.offset;
    if (!isRevoked(block)) this.window = block.region.window ?? CLOSED;
    return this;
  }

  inMember(parent: Cell, { index, offset, overlaps }: Member): this {
    this.parent = parent;
    this.index = index;
    this.offset = offset;
    // An open window says that the parent is alive, and has no element that has ended.
    this.window = parent.window ?? CLOSED;
    this.at = parent.at + offset;
    this.loose = parent.loose || parent.shape.kind === "array";
    if (overlaps) this.whole = false;
    return this;
  }

  /** Runs the constructor of the view's class. A struct remembers the views of its members. */
  withView(): this {
    const { type, parent } = this;
    const { create } = this.traits;
    this.handle = new Handle(type, this, 0, this.window, this.at, builderOf(this));
    this.slot = create ? create(this.handle) : new type(this);
    if (parent !== undefined && parent.shape.kind !== "array") adopt(parent, this);
    return this;
  }

  /** Whether the class gives its views state of their own, which a second view would not have. */
  hasProperties(): boolean {
    const { traits, slot } = this;
    if (traits.stateful === false) return false;
    const found = Object.keys(slot!).length > 0 || Object.hasOwn(slot!, pinnedDrop);
    // Every view has the fields of its class, and `View` notices when one is assigned another.
    if (traits.create) traits.stateful ??= found;
    return found;
  }

  /** The cell of a member, made on first use. */
  child(member: Member): Cell {
    const owner = this.current();
    const known = owner.children?.get(member.index);
    if (known !== undefined) return known;
    const child = new Cell(traitsOf(member.type), this.region).inMember(owner, member).withView();
    const mustLast = child.loose && (child.traits.hasDestructor || child.hasProperties());
    return mustLast ? child.keep() : child;
  }

  current(): Cell {
    return (this.loose && this.parent!.current().children?.get(this.index)) || this;
  }

  /** `current`, which from now on the parent keeps and drops. */
  keep(): Cell {
    if (!this.loose) return this;
    const parent = this.parent!.keep();
    const kept = parent.children?.get(this.index) ?? this;
    adopt(parent, kept);
    // The parent, and each cell that defers to it, may have been lending that element.
    this.region.epoch++;
    kept.parent = parent;
    kept.loose = false;
    return kept;
  }

  /** The block that holds the bytes, unless this view or one of its owners has ended. */
  findBlock(): Block | undefined {
    if (this.current().ended) return undefined;
    if (this.parent !== undefined) return this.parent.findBlock();
    return isRevoked(this.block!) ? undefined : this.block;
  }

  liveBlock(): Block {
    return this.findBlock() ?? refuseEnded(this.type, this.current().ended);
  }

  locate(shift?: number): Region {
    return this.window.open ? this.region : locateAgain(this, shift);
  }

  isWhole(): boolean {
    return this.whole ?? (this.parent!.shape.kind !== "union" && this.parent!.isWhole());
  }

  /** Adds a clean-up, which is called with `value` as `this`. */
  arm<T>(value: T, dispose: Cleanup["dispose"]): T {
    this.newest = { value, dispose, older: this.newest };
    return value;
  }

  hasSomethingToDrop(): boolean {
    if (this.newest !== undefined || this.traits.hasDestructor) return true;
    return this.shape.kind === "array" && this.children !== undefined;
  }

  drop(): void {
    // What an ended owner held was dropped with it.
    if (this.window.open || this.findBlock()) this.keep().dropKept();
  }

  /** Runs the destructor of a finished value, and ends it. */
  dropKept(thrown?: Thrown): void {
    if (this.state !== LIVE) return expectFinished(this);
    this.state = DROPPED;
    const destructor = this.slot![pinnedDrop];
    if (destructor !== undefined && this.isWhole()) thrown = destruct(this, destructor, thrown);
    this.unwind(thrown);
  }

  /** Ends the value without its destructor, then throws `thrown` with any new errors added. */
  unwind(thrown?: Thrown): void {
    if (!this.ended) thrown = end(this, thrown);
    if (thrown !== undefined) throw thrown.error;
  }

  /** Gives the memory back, and tells whoever watches that no value follows this one. */
  releaseBlock(thrown: Thrown | undefined): Thrown | undefined {
    const { block } = this;
    this.block = undefined;
    try {
      block?.release?.();
    } catch (error) {
      thrown = addError(thrown, error);
    }
    return this.watch === undefined ? thrown : tellWatcher(this, thrown);
  }
}

export function isRevoked({ revoked, origin, region }: Block): boolean {
  return revoked || (origin === "borrowed" && region.lender?.revoked === true);
}

export function builderOf(cell: Cell): Builder | undefined {
  if (cell.state !== BUILDING) return undefined;
  const draft = cell as Cell & Builder;
  return cell.traits === undefined ? forFirstRelease(draft) : draft;
}

/** A draft of the first release has to be told of each member. */
function forFirstRelease(draft: Cell & Builder): Builder {
  return {
    willWrite: (member) => draft.willWrite(member),
    get writtenMask(): number {
      return 0;
    },
    set writtenMask(bit: number) {
      draft.willWrite((draft.shape as RecordShape).members[Math.log2(bit)]!);
    },
  };
}

function adopt(parent: Cell, child: Cell): void {
  (parent.children ??= new Map()).set(child.index, child);
}

function locateAgain(cell: Cell, shift: number | undefined): Region {
  const { shape } = cell;
  const element = shift !== undefined && shape.kind === "array" ? shape.element : undefined;
  const block = element ? (cell.findBlock() ?? refuseEnded(element, false)) : cell.liveBlock();
  let at = 0;
  for (let part: Cell | undefined = cell; part; part = part.parent) at += part.offset;
  cell.at = at;
  cell.region = block.region;
  // The window of an array vouches for the elements that it lends, so it cannot if one has ended.
  const { gaps, children } = cell.current();
  if (!gaps) cell.window = block.region.window ?? CLOSED;
  else if (element && shape.kind === "array") {
    if (children!.get(shift! / shape.elementShape.size)?.ended) refuseEnded(element, true);
  }
  return block.region;
}

function refuseEnded(type: unknown, itself: boolean): never {
  const what = itself ? "is disposed" : "is part of something that is disposed";
  throw new TypeError(
    `This ${nameOf(type)} ${what}. Keep its owner alive for as long as you use it.`,
  );
}

function expectFinished(cell: Cell): void {
  if (cell.state === BUILDING) {
    throw new TypeError("Cannot dispose an unfinished object. Throw to roll it back.");
  }
}

function destruct(cell: Cell, destructor: () => unknown, thrown?: Thrown): Thrown | undefined {
  return attempt(thrown, () => refusePromise(destructor.call(cell.slot), "[pinnedDrop]"));
}

function tellWatcher(cell: Cell, thrown: Thrown | undefined): Thrown | undefined {
  const { watch } = cell;
  cell.watch = undefined;
  return attempt(thrown, () => watch!(true));
}

function end(cell: Cell, thrown: Thrown | undefined): Thrown | undefined {
  const { newest, parent, handle } = cell;
  cell.state = DROPPED;
  cell.newest = undefined;
  if (newest !== undefined) thrown = runCleanups(newest, thrown);
  if (!cell.traits.isFlat) thrown = dropOtherMembers(cell, thrown);
  if (parent === undefined && cell.traits.isFlat && handle !== undefined) handle.window = CLOSED;
  else outdateOthers(cell);
  cell.ended = true;
  cell.window = CLOSED;
  return cell.keepsBlock ? thrown : cell.releaseBlock(thrown);
}

/** Makes the cells inside this one, and those that defer to it, look again before they read. */
function outdateOthers(cell: Cell): void {
  const { parent } = cell;
  (cell.findBlock() ?? cell).region.epoch++;
  cell.children = cell.typedArrays = undefined;
  const isKept = parent?.children?.get(cell.index) === cell;
  if (isKept && parent.shape.kind === "array") parent.gaps++;
}

/** Drops, last to first, the elements of an array and the members that no field has armed. */
function dropOtherMembers(cell: Cell, thrown: Thrown | undefined): Thrown | undefined {
  const { shape } = cell;
  // Members that came from zeroes or from C have no cell yet, but still have to be dropped.
  const hasHidden = shape.kind !== "union" && cell.traits.hasDestructor && cell.isWhole();
  const dropMember = (member: Member): void => {
    thrown = attempt(thrown, () => {
      const isHidden = hasHidden && !member.overlaps && hasDestructor(member.type);
      const child = isHidden ? cell.child(member) : cell.children?.get(member.index);
      if (child?.state === LIVE) child.dropKept();
    });
  };
  if (shape.kind !== "array") {
    if (hasHidden || cell.children) shape.members.toReversed().forEach(dropMember);
  } else if (hasHidden && hasDestructor(shape.element)) {
    for (let index = shape.length - 1; index >= 0; index--) dropMember(elementAt(shape, index));
  } else if (cell.children) {
    const indices = [...cell.children.keys()].sort((first, second) => second - first);
    for (const index of indices) dropMember(elementAt(shape, index));
  }
  return thrown;
}
