// What the accessors of a view do.
import { BUILDING, RUN, type Place } from "../../core/protocol.js";
import { isLayoutOf, nameOf, type Member, type ScalarShape } from "../shape.js";
import { traitsOf } from "../traits.js";
import { cellOf } from "./cell-of.js";
import type { Cell } from "./cell.js";
import { Draft, PENDING, type Pending } from "./draft.js";
import { typedArrayAt } from "./typed-array.js";
import { labelOf, loadScalar, store } from "./values.js";

export function readMember(cell: Cell, member: Member): unknown {
  const { shape, index, offset } = member;
  if (shape.kind === "scalar") return loadScalar(cell, member, shape);
  if (member.flexible) refuseUnsized(cell, member);
  if (shape.kind === "array" && (shape.elementShape as ScalarShape).typedArray) {
    if (cell.shape.kind === "array") return typedArrayAt(cell, offset, shape);
    const known = (cell.typedArrays ??= []);
    return (known[index] = typedArrayAt(cell, offset, shape, known[index]));
  }
  cell.locate();
  return cell.child(member).slot;
}

function refuseUnsized(cell: Cell, member: Member): never {
  throw new TypeError(
    `${labelOf(cell, member)} is a flexible array, whose length C does not record. ` +
      `View or build the value as withLength(${nameOf(cell.type)}, length).`,
  );
}

export function writeMember(cell: Cell, member: Member, value: unknown): void {
  const draft = cell.state === BUILDING ? (cell as Draft) : undefined;
  draft?.clearPadding();
  if (typeof value === "object" && value !== null && PENDING in value) {
    buildMember(cell, member, value as Pending);
  } else store(cell, member, value);
  draft?.markWritten(member);
}

function buildMember(cell: Cell, member: Member, pending: Pending): void {
  const { draft, [PENDING]: initializer } = pending;
  const isRebuilt = draft.isWritten(member) && draft.children?.has(member.index);
  if (draft !== cell || draft.state !== BUILDING || !initializer || isRebuilt) {
    throw new TypeError(
      `Cannot build ${labelOf(cell, member)}: what guard.from(initializer) gives goes once, into a ` +
        "member of the guard's own slot that is not built yet. Use update() or reinit().",
    );
  }
  pending[PENDING] = undefined;
  draft.pending--;
  const place = new MemberPlace(draft, member);
  place.adopt(initializer[RUN](place));
}

function adviceFor({ shape, type }: Member): string {
  if (shape.kind !== "scalar") return `Use one for ${nameOf(type)}.`;
  if (!shape.pointer) return "Give it a value.";
  return "A pointer has no room for its target. Build that in a heap: from(heap.init(…)).";
}

/** The final address of a member or element. */
export class MemberPlace implements Place {
  readonly #parent: Draft;
  readonly #member: Member;
  #opened = false;

  constructor(parent: Draft, member: Member) {
    this.#parent = parent;
    this.#member = member;
  }

  open(type: unknown, movable: boolean): Draft {
    const parent = this.#parent;
    const member = this.#member;
    if (!isLayoutOf(type, member.type)) {
      const name = nameOf(member.type);
      throw new TypeError(
        `${labelOf(parent, member)} is a ${name}, but the initializer is for ${nameOf(type)}. ` +
          adviceFor(member),
      );
    }
    expectStaysPut(parent, movable, member);
    // The zeroes that were there may have been looked at.
    parent.children?.get(member.index)?.unwind();
    this.#opened = true;
    return new Draft(traitsOf(type), parent.region).inMember(parent, member).withView();
  }

  accept(value: unknown): unknown {
    store(this.#parent, this.#member, value);
    // A pointer owns what an initializer has given it.
    return this.#parent.own(value);
  }

  /** Makes the parent own what an initializer has built here. */
  adopt(built: unknown): void {
    if (!this.#opened) return;
    const child = cellOf(built as object);
    const parent = this.#parent;
    const { index, type } = this.#member;
    const mustDrop = child.hasSomethingToDrop();
    if (mustDrop && parent.shape.kind !== "array") {
      // Looked up when it runs, because `update` gives the member another cell.
      parent.arm(undefined, () => parent.children!.get(index)!.dropKept());
    } else if (child.loose && (mustDrop || child.type !== type || child.hasProperties())) {
      child.keep();
    }
  }
}

/** Refuses a pinned initializer in the memory where `update` builds, which is then moved. */
export function expectStaysPut(cell: Cell, movable: boolean, member?: Member): void {
  if (movable || cell.liveBlock().origin !== "aside") return;
  const label = member ? labelOf(cell, member) : nameOf(cell.type);
  throw new TypeError(`update() moves what it builds, but ${label} is pinned. Use reinit().`);
}
