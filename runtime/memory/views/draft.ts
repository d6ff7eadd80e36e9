import { isInitializer } from "../../core/checks.js";
import { BUILDING, RUN, type Runnable, type Slot } from "../../core/protocol.js";
import { nameOf, type LayoutType, type Member, type RecordShape } from "../shape.js";
import { Cell } from "./cell.js";

export const PENDING: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.pending");

/** What `from` gives for an initializer. The member that it is assigned to runs it. */
export interface Pending {
  [PENDING]: Runnable | undefined;
  readonly draft: Draft;
}

const MASK_BITS = 30;

/** The cell of a value that an initializer builds. It sees to it that every member is written. */
export class Draft extends Cell {
  /** True where the bytes are known to be zeroes when the initializer starts. */
  declare startsClean: boolean;
  /** False once something other than the members' setters answers for the contents. */
  declare checked: boolean;
  /** Set by `uninit`: the result is no value, so no destructor runs for it. */
  declare uninitialized: boolean;
  declare paddingCleared: boolean;
  declare pending: number;
  // A bit for each of the first members, since most structs need no more than that.
  declare writtenMask: number;
  declare writtenBeyondMask: Set<number> | undefined;
  declare writtenCount: number;

  constructor(type: LayoutType) {
    super(type, BUILDING);
    this.checked = true;
    this.whole = this.startsClean = this.uninitialized = this.paddingCleared = false;
    this.pending = this.writtenMask = this.writtenCount = 0;
    this.writtenBeyondMask = undefined;
  }

  override from(source: Slot, dispose?: unknown): Slot {
    if (dispose !== undefined || !isInitializer(source)) return super.from(source, dispose);
    this.expectOpen();
    // A Result has its value already, and may own it.
    if ("ok" in source) return this.own(source[RUN]());
    this.pending++;
    return { [PENDING]: source, draft: this } satisfies Pending;
  }

  /** Starts from zeroes, and leaves it to the caller which members to write. */
  uncheck(): void {
    if (!this.startsClean) this.clear(0, this.shape.size);
    this.checked = false;
  }

  clear(start: number, end: number): void {
    const { bytes } = this.locate();
    const { at } = this;
    if (end - start > 16) bytes.fill(0, at + start, at + end);
    else for (let offset = start; offset < end; offset++) bytes[at + offset] = 0;
  }

  /** Keeps what the memory held before out of the finished value. */
  clearPadding(): void {
    if (this.paddingCleared || !this.checked || this.shape.kind === "array") return;
    this.paddingCleared = true;
    if (!this.startsClean) for (const range of this.shape.padding) this.clear(range[0], range[1]);
  }

  isWritten({ index }: Member): boolean {
    if (index < MASK_BITS) return (this.writtenMask & (1 << index)) !== 0;
    return this.writtenBeyondMask?.has(index) ?? false;
  }

  markWritten(member: Member): void {
    if (this.isWritten(member)) return;
    this.writtenCount++;
    if (member.index < MASK_BITS) this.writtenMask |= 1 << member.index;
    else (this.writtenBeyondMask ??= new Set()).add(member.index);
  }

  /** Comes before a write that cannot fail. */
  willWrite(member: Member): void {
    if (!this.paddingCleared) this.clearPadding();
    this.markWritten(member);
  }

  override finish(): Slot {
    this.locate();
    if (this.pending > 0) {
      throw new TypeError(
        `An initializer given to from() was not assigned to a member of ${nameOf(this.type)}, so ` +
          "it never ran. Assign it, or own a finished value: guard.from(Box.pinInit(…)).",
      );
    }
    if (this.checked) {
      if (this.shape.kind === "array") {
        throw new TypeError(`${nameOf(this.type)} has no fields. Build it with initArrayFromFn.`);
      }
      expectWritten(this, this.shape);
      this.clearPadding();
    }
    this.whole = !this.uninitialized;
    return super.finish();
  }
}

function expectWritten(draft: Draft, { kind, members }: RecordShape): void {
  if (draft.writtenCount === (kind === "union" ? 1 : members.length)) return;
  const name = nameOf(draft.type);
  const list = (written: boolean): string =>
    members
      .filter((member) => draft.isWritten(member) === written)
      .map((member) => `"${member.name}"`)
      .join(", ");
  throw new TypeError(
    kind === "union"
      ? `The union ${name} takes exactly one member, got ${list(true) || "none"}.`
      : `The initializer of ${name} left out ${list(false)}. ` +
          `Write every member, or start with ...zeroed(${name}).`,
  );
}
