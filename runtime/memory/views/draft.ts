import {
  expectSyncFunction,
  finishStep,
  isInitializer,
  refuse,
  refusePromise,
} from "../../core/checks.js";
import { resolveSource } from "../../core/guard.js";
import { drop, syncDisposer } from "../../core/ownership.js";
import { BUILDING, DROPPED, LIVE } from "../../core/protocol.js";
import type { Runnable, SlotGuard, Thrown } from "../../core/protocol.js";
import type { Region } from "../region.js";
import { nameOf, type AnyView, type Member } from "../shape.js";
import { MASK_BITS, type Traits } from "../traits.js";
import { Cell } from "./cell.js";
import { expectWritten } from "./written.js";

export const PENDING: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.pending");

/** What `from` gives for an initializer. The member that it is assigned to runs it. */
export interface Pending {
  [PENDING]: Runnable | undefined;
  readonly draft: Draft;
}

export function clearBytes(bytes: Uint8Array, start: number, end: number): void {
  if (end - start > 16) bytes.fill(0, start, end);
  else for (let at = start; at < end; at++) bytes[at] = 0;
}

function dropThis(this: unknown): void {
  drop(this);
}

/** The cell of a value that an initializer builds. It sees to it that every member is written. */
export class Draft extends Cell implements SlotGuard {
  /** True where the bytes are known to be zeroes when the initializer starts. */
  declare startsClean: boolean;
  /** False once something other than the members' setters answers for the contents. */
  declare checked: boolean;
  declare paddingCleared: boolean;
  declare pending: number;
  // A bit for each of the first members, since most structs need no more than that.
  declare writtenMask: number;
  declare writtenBeyondMask: Set<number> | undefined;
  /** A recipe sets this. A struct has its shape to go by. */
  declare fields: readonly string[] | undefined;
  /** Set by `uninit`: the result is no value, so no destructor runs for it. */
  declare uninitialized: boolean;

  constructor(traits: Traits, region: Region) {
    super(traits, region, BUILDING);
    this.checked = true;
    this.whole = this.startsClean = this.uninitialized = false;
    this.paddingCleared = !traits.isPadded;
    this.pending = this.writtenMask = 0;
    this.writtenBeyondMask = this.fields = undefined;
  }

  from(source: unknown, dispose?: unknown): unknown {
    this.expectOpen(source);
    if (dispose !== undefined) {
      refusePromise(source, "The source of from()");
      const close = expectSyncFunction(dispose, "A clean-up", source);
      this.defer(() => close(source));
      return source;
    }
    // A Result has its value already, and may own it.
    if (!isInitializer(source) || "ok" in source) {
      return this.own(resolveSource(source));
    }
    this.pending++;
    return { [PENDING]: source, draft: this } satisfies Pending;
  }

  /** Takes over a value, which need not be disposable. */
  own(value: unknown): unknown {
    return syncDisposer(value) ? this.arm(value, dropThis) : value;
  }

  defer(cleanup: unknown): void {
    this.expectOpen();
    const callback = expectSyncFunction(cleanup, "A clean-up");
    this.arm(undefined, () => refusePromise(callback(), "A clean-up"));
  }

  run(step: unknown): void {
    finishStep(expectSyncFunction(step, "A run() step")(), "A run() step");
  }

  forget(): void {
    this.newest = undefined;
  }

  expectOpen(offered?: unknown): void {
    if (this.state === DROPPED) refuse("This guard is disposed. Make a new one.", offered);
  }

  /** Starts from zeroes, and leaves it to the caller which members to write. */
  uncheck(): void {
    if (!this.startsClean) this.clear(0, this.shape.size);
    this.checked = false;
  }

  clear(start: number, end: number): void {
    clearBytes(this.locate().bytes, this.at + start, this.at + end);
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

  markWritten({ index }: Member): void {
    if (index < MASK_BITS) this.writtenMask |= 1 << index;
    else (this.writtenBeyondMask ??= new Set()).add(index);
  }

  /** Comes before a write that cannot fail. */
  willWrite(member: Member): void {
    if (!this.paddingCleared) this.clearPadding();
    this.markWritten(member);
  }

  expectWritten(): void {
    if (this.checked && this.writtenMask !== this.traits.allWritten) checkWritten(this);
    if (!this.paddingCleared) this.clearPadding();
  }

  /** Starts afresh as another element of the same array. */
  moveTo(index: number, offset: number): void {
    this.handle!.at = this.at += offset - this.offset;
    this.index = index;
    this.offset = offset;
    this.writtenMask = 0;
    this.paddingCleared = !this.traits.isPadded;
    this.writtenBeyondMask?.clear();
  }

  finish(): AnyView {
    this.locate();
    if (this.pending > 0) refuseUnassigned(this);
    this.expectWritten();
    this.whole = !this.uninitialized;
    this.state = LIVE;
    if (this.handle !== undefined) this.handle.builder = undefined;
    return this.slot!;
  }

  /** An abort can come after the value is whole, which then needs its destructor. */
  override unwind(thrown?: Thrown): void {
    if (this.state === LIVE && thrown !== undefined) this.dropKept(thrown);
    else super.unwind(thrown);
  }
}

function checkWritten(draft: Draft): void {
  const name = nameOf(draft.type);
  if (draft.shape.kind === "array") {
    throw new TypeError(`${name} has no fields. Build it with initArrayFromFn.`);
  }
  expectWritten(name, draft.shape, (member) => draft.isWritten(member));
}

function refuseUnassigned({ type }: Draft): never {
  throw new TypeError(
    `An initializer given to from() was not assigned to a member of ${nameOf(type)}, so ` +
      "it never ran. Assign it, or own a finished value: guard.from(Box.pinInit(…)).",
  );
}
