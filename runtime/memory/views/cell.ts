import { addError } from "../../core/errors.js";
import { Guard } from "../../core/guard.js";
import { LIVE, pinnedDrop, type Slot, type State, type Thrown } from "../../core/protocol.js";
import type { Block, Region } from "../region.js";
import { SHAPE, hasDestructor, nameOf } from "../shape.js";
import type { AggregateShape, LayoutType, Member } from "../shape.js";
import { dropOtherMembers } from "./drop-members.js";

/**
 * The life of one aggregate in memory, behind its view. Cells form a tree like the members do, but
 * only those that were built, or looked at, exist.
 * Invariant: bytes are reached only through `locate`, so never once a value or its owner is gone.
 */
export class Cell extends Guard {
  declare readonly type: LayoutType;
  declare readonly shape: AggregateShape;
  // A cell has a block, or a parent and an index in it. Its offset is relative to either.
  declare block: Block | undefined;
  declare parent: Cell | undefined;
  declare index: number;
  declare offset: number;
  declare children: Map<number, Cell> | undefined;
  /** The typed arrays that members were last read as. */
  declare typedArrays: Slot[] | undefined;
  /**
   * An array keeps no cell for an element with nothing to drop, so several may stand for it or its
   * members. The first to be dropped or replaced is kept, and the others then defer to it.
   */
  declare loose: boolean;
  /** Whether the bytes are a whole value. One that was not built on its own asks its parent. */
  declare whole: boolean | undefined;
  /** Destructors and clean-ups can still use the view. After them it has ended. */
  declare ended: boolean;
  /** Set while the contents are dropped to make room for new ones in the same block. */
  declare keepsBlock: boolean;
  // What `locate` last found, which holds for as long as the region stays in that epoch.
  declare region: Region | undefined;
  declare epoch: number;
  declare at: number;

  constructor(type: LayoutType, state: State = LIVE) {
    super();
    this.state = state;
    this.type = type;
    this.shape = type[SHAPE];
    this.block = this.parent = this.children = this.typedArrays = undefined;
    this.whole = this.region = undefined;
    this.index = this.offset = this.epoch = this.at = 0;
    this.loose = this.ended = this.keepsBlock = false;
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
    this.loose = parent.loose || parent.shape.kind === "array";
    return this;
  }

  /** Runs the constructor of the view's class. A struct remembers the views of its members. */
  withView(): this {
    this.slot = new this.type(this);
    const { parent } = this;
    if (parent && parent.shape.kind !== "array")
      (parent.children ??= new Map()).set(this.index, this);
    return this;
  }

  /** Whether the class gives its views state of their own, which a second view would not have. */
  hasProperties(): boolean {
    return Object.keys(this.slot).length > 0 || Object.hasOwn(this.slot, pinnedDrop);
  }

  /** The cell of a member, made on first use. */
  child(member: Member): Cell {
    const owner = this.current();
    const known = owner.children?.get(member.index);
    if (known !== undefined) return known;
    const child = new Cell(member.type).inMember(owner, member).withView();
    const mustLast = child.loose && (hasDestructor(child.type) || child.hasProperties());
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

  /** The region in which the bytes lie, at `this.at`. Throws if the view has ended. */
  locate(): Region {
    const { region } = this;
    return region !== undefined && region.epoch === this.epoch ? region : locateAgain(this);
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

function locateAgain(cell: Cell): Region {
  const { region } = cell.liveBlock();
  cell.at = 0;
  for (let part: Cell | undefined = cell; part; part = part.parent) cell.at += part.offset;
  cell.epoch = region.epoch;
  return (cell.region = region);
}

function refuseEnded(cell: Cell): never {
  const what = cell.current().ended ? "is disposed" : "is part of something that is disposed";
  throw new TypeError(
    `This ${nameOf(cell.type)} ${what}. Keep its owner alive for as long as you use it.`,
  );
}
