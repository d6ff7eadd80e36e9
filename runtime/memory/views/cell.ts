import { addError } from "../../core/errors.js";
import { Guard } from "../../core/guard.js";
import { LIVE, pinnedDrop, type Slot, type Thrown } from "../../core/protocol.js";
import type { Block } from "../region.js";
import { SHAPE, elementAt, hasDestructor, nameOf } from "../shape.js";
import type { AggregateShape, LayoutType, Member } from "../shape.js";

/**
 * The life of one aggregate in memory, behind its view. Cells form a tree like the members do, but
 * only those that were built, or looked at, exist.
 * Invariant: bytes are reached only through `liveBlock`, so never once a value or its owner is gone.
 */
export class Cell extends Guard {
  readonly type: LayoutType;
  readonly shape: AggregateShape;
  // A cell has a block, or a parent and an index in it. Its offset is relative to either.
  block: Block | undefined = undefined;
  parent: Cell | undefined = undefined;
  index = 0;
  offset = 0;
  children: Map<number, Cell> | undefined = undefined;
  /** The typed arrays that members were last read as. */
  typedArrays: Slot[] | undefined = undefined;
  /**
   * An array keeps no cell for an element with nothing to drop, so several may stand for it or its
   * members. The first to be dropped or replaced is kept, and the others then defer to it.
   */
  loose = false;
  /** Whether the bytes are a whole value. One that was not built on its own asks its parent. */
  whole: boolean | undefined = undefined;
  /** Destructors and clean-ups can still use the view. After them it has ended. */
  ended = false;
  /** Set while the contents are dropped to make room for new ones in the same block. */
  keepsBlock = false;

  constructor(type: LayoutType) {
    super();
    this.type = type;
    this.shape = type[SHAPE];
  }

  inBlock(block: Block): this {
    this.block = block;
    this.offset = block.offset;
    return this;
  }

  inMember(parent: Cell, { index, offset }: Member): this {
    this.parent = parent;
    this.index = index;
    this.offset = offset;
    const isElement = parent.shape.kind === "array";
    this.loose = isElement || parent.loose;
    if (!isElement) (parent.children ??= new Map()).set(index, this);
    return this;
  }

  /** Runs the constructor of the view's class. */
  withView(): this {
    this.slot = new this.type(this);
    return this;
  }

  /** The cell of a member, made on first use. */
  child(member: Member): Cell {
    const owner = this.current();
    let child = owner.children?.get(member.index);
    if (child === undefined) {
      child = new Cell(member.type).withView().inMember(owner, member);
      child.state = LIVE;
    }
    return child;
  }

  current(): Cell {
    return (this.loose && this.parent!.current().children?.get(this.index)) || this;
  }

  /** `current`, which from now on the parent keeps and drops. */
  keep(): Cell {
    if (!this.loose) return this;
    const parent = this.parent!.keep();
    const kept = parent.children?.get(this.index) ?? this;
    (parent.children ??= new Map()).set(this.index, kept);
    kept.parent = parent;
    kept.loose = false;
    return kept;
  }

  /** The block that holds the bytes, unless this view or one of its owners has ended. */
  findBlock(): Block | undefined {
    if (this.current().ended) return undefined;
    if (this.parent !== undefined) return this.parent.findBlock();
    return this.block!.revoked ? undefined : this.block;
  }

  liveBlock(): Block {
    return this.findBlock() ?? refuseEnded(this);
  }

  /** The offset of the bytes in their memory. */
  position(): number {
    return this.parent === undefined ? this.offset : this.parent.position() + this.offset;
  }

  isWhole(): boolean {
    return this.whole ?? (this.parent!.shape.kind !== "union" && this.parent!.isWhole());
  }

  hasSomethingToDrop(): boolean {
    if (this.newest !== undefined || hasDestructor(this.type)) return true;
    return this.shape.kind === "array" && this.children !== undefined;
  }

  drop(): void {
    // What an ended owner held was dropped with it.
    if (this.findBlock() === undefined) return;
    this.keep().dropKept();
  }

  dropKept(): void {
    this.dropValue(this.isWhole() ? this.slot[pinnedDrop] : undefined);
  }

  override unwind(thrown?: Thrown): void {
    if (!this.ended) {
      try {
        super.unwind(thrown);
      } catch (error) {
        thrown = { error };
      }
      thrown = dropOtherMembers(this, thrown);
      const block = this.findBlock();
      if (block !== undefined) block.region.epoch++;
      this.ended = true;
      this.children = this.typedArrays = undefined;
      if (!this.keepsBlock) thrown = this.releaseBlock(thrown);
    }
    if (thrown !== undefined) throw thrown.error;
  }

  releaseBlock(thrown: Thrown | undefined): Thrown | undefined {
    const { block } = this;
    this.block = undefined;
    try {
      block?.release?.();
      return thrown;
    } catch (error) {
      return addError(thrown, error);
    }
  }
}

function refuseEnded(cell: Cell): never {
  const what = cell.current().ended ? "is disposed" : "is part of something that is disposed";
  throw new TypeError(
    `This ${nameOf(cell.type)} ${what}. Keep its owner alive for as long as you use it.`,
  );
}

/** Drops, last to first, the elements of an array and the members that no field has armed. */
function dropOtherMembers(cell: Cell, thrown: Thrown | undefined): Thrown | undefined {
  const { shape } = cell;
  const hasHidden = shape.kind !== "union" && cell.isWhole() && hasDestructor(cell.type);
  const dropMember = (member: Member): void => {
    try {
      const isHidden = hasHidden && hasDestructor(member.type);
      const child = isHidden ? cell.child(member) : cell.children?.get(member.index);
      if (child?.state === LIVE) child.dropKept();
    } catch (error) {
      thrown = addError(thrown, error);
    }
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
