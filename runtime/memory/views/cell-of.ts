// From a view to its cell, and from bytes to a view that has none yet.
import { describe } from "../../core/errors.js";
import { Block, type Region } from "../region.js";
import { elementAt, type AnyView, type ArrayShape } from "../shape.js";
import { knownTraits, traitsOf, type Traits } from "../traits.js";
import { Cell } from "./cell.js";
import { Handle } from "./handle.js";

/** The key of the cell behind a view of any copy of the package. */
export const CELL: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.cell");

interface WithCell {
  [CELL]: Cell;
}

export function cellOf(view: object): Cell {
  return (view as WithCell)[CELL];
}

export function rebind(view: object, cell: Cell): void {
  (view as WithCell)[CELL] = cell;
}

export function isView(value: unknown): value is AnyView {
  return typeof value === "object" && value !== null && CELL in value;
}

export function expectView(view: unknown, caller: string): Cell {
  if (isView(view)) return cellOf(view).current();
  const advice = ArrayBuffer.isView(view)
    ? ` For an array member, use ${caller}(struct, "member").`
    : "";
  throw new TypeError(`${caller}() takes a view of a layout, got ${describe(view)}.${advice}`);
}

/** The view's own cell, which is made now if it has none. */
export function cellBehind(handle: Handle, view: AnyView): Cell {
  return handle.anchor.type === handle.type ? (handle.anchor as Cell) : settle(handle, view);
}

function settle(handle: Handle, view: AnyView): Cell {
  const { type, anchor, shift } = handle;
  if (anchor.settle) return anchor.settle() as Cell;
  const traits = traitsOf(type);
  const cell =
    anchor.type === undefined
      ? borrowedCell(traits, anchor.region, shift)
      : elementCell(traits, anchor as Cell, shift);
  cell.slot = view;
  cell.handle = handle;
  handle.anchor = cell;
  handle.shift = 0;
  return cell;
}

function borrowedCell(traits: Traits, region: Region, at: number): Cell {
  const cell = new Cell(traits, region).inBlock(new Block(region, at, "borrowed"));
  cell.whole = false;
  return cell;
}

function elementCell(traits: Traits, array: Cell, shift: number): Cell {
  const element = elementAt(array.shape as ArrayShape, shift / traits.shape.size);
  return new Cell(traits, array.region).inMember(array, element);
}

/** A view of bytes that someone else owns. The caller has checked the bounds. */
export function lend(traits: Traits, region: Region, at: number): AnyView {
  const { type, create } = traits;
  const { lender } = region;
  if (create !== undefined) return create(new Handle(type, lender, at, lender.window, at));
  return borrowedCell(traits, region, at).withView().slot!;
}

let recent: Traits | undefined;

/** `lend` where all is plainly in order. It is small, so that the accessors can be inlined too. */
export function lendAtOnce(type: unknown, { lender }: Region, at: unknown): AnyView | undefined {
  // Looking them up in a class takes longer than all the rest, and a loop borrows the same type.
  const traits = recent?.type === type ? recent : (recent = knownTraits(type));
  if (traits?.create === undefined || typeof at !== "number" || at >>> 0 !== at) return undefined;
  const { window } = lender;
  // Not `<=`, which would let an empty value through an empty probe.
  if (!(at + traits.shape.size < window.probe.length)) return undefined;
  const { create } = traits;
  return create(new Handle(traits.type, lender, at, window, at));
}
