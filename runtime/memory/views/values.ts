// Plain values on their way into and out of memory: scalars, and arrays of them.
import { isInitializer } from "../../core/checks.js";
import { isDisposable } from "../../core/ownership.js";
import type { Address } from "../../types/layout.js";
import { tagOf, type Region } from "../region.js";
import { nameOf, type ArrayShape, type Member, type ScalarShape, type Shape } from "../shape.js";
import { show } from "../show.js";
import { isView } from "./cell-of.js";
import type { Cell } from "./cell.js";

export function labelOf(cell: Cell, { name }: Member): string {
  return nameOf(cell.type) + (typeof name === "number" ? `[${name}]` : `.${name}`);
}

/** The region that the pointers in `cell` point into. */
export function pointeesOf(cell: Cell): Region {
  const region = cell.locate();
  return region.standsFor ?? region;
}

/** A resource that is refused is the error's cause, so that the caller can still close it. */
function causeFor(value: unknown): { cause: unknown } | undefined {
  return isDisposable(value) ? { cause: value } : undefined;
}

function adviceFor(shape: ScalarShape, value: unknown): string {
  if (shape.pointer && ArrayBuffer.isView(value)) {
    const address = 'addressOf(view, "member")';
    const fix = shape.pointer.follow ? `heap.view(array(T, n), ${address})` : address;
    return ` A typed array is not a view, and has no address. For an array member, use ${fix}.`;
  }
  const isFlagWord = typeof value === "number" && (value | 0) === value && shape.fits(value >>> 0);
  return isFlagWord ? " JavaScript's bit operators are signed: end with >>> 0." : "";
}

function refuseValue(label: string, shape: ScalarShape, value: unknown): never {
  const Refusal = shape.types.includes(typeof value) ? RangeError : TypeError;
  const got = isInitializer(value) ? "an initializer. Wrap it in from(…)" : show(value);
  throw new Refusal(
    `${label} (${shape.name}) takes ${shape.expected}, got ${got}.${adviceFor(shape, value)}`,
    causeFor(value),
  );
}

/** What to store for a value that does not fit as it is. */
function convert(cell: Cell, label: string, shape: ScalarShape, value: unknown): Address {
  if (!shape.pointer || !isView(value)) refuseValue(label, shape, value);
  return shape.pointer.aim(value, pointeesOf(cell), label);
}

export function loadScalar(cell: Cell, member: Member, shape: ScalarShape): unknown {
  const value = shape.get(cell.locate().data, cell.at + member.offset);
  const follow = shape.pointer?.follow;
  if (follow) return value ? follow(value as Address, pointeesOf(cell)) : null;
  if (!shape.restricted || shape.fits(value)) return value;
  throw new RangeError(
    `${labelOf(cell, member)} holds ${show(value)}, but should hold ${shape.expected}. ` +
      "If C may store that, declare the member as a plain integer.",
  );
}

/** Writes a member whole, or throws and changes nothing. */
export function store(cell: Cell, member: Member, value: unknown): void {
  const { shape, offset } = member;
  if (shape.kind === "scalar") {
    const { data } = cell.locate();
    const stored = shape.fits(value) ? value : convert(cell, labelOf(cell, member), shape, value);
    shape.set(data, cell.at + offset, stored);
  } else if (shape.kind === "array" && isPlain(shape)) {
    // First, because an array-like's getters may grow the memory or dispose the view.
    const encoded = encode(cell, labelOf(cell, member), shape, value);
    cell.locate().bytes.set(encoded, cell.at + offset);
  } else {
    throw new TypeError(
      `${labelOf(cell, member)} is pinned: a ${nameOf(member.type)} is never copied or assigned. ` +
        "Build it in place with from(initializer), and change it later with update() or reinit().",
      causeFor(value),
    );
  }
}

export function isPlain(shape: Shape): boolean {
  return shape.kind === "scalar" || (shape.kind === "array" && isPlain(shape.elementShape));
}

function encode(cell: Cell, label: string, shape: ArrayShape, source: unknown): Uint8Array {
  const { typedArray } = shape.elementShape as ScalarShape;
  const isSameKind = ArrayBuffer.isView(source) && tagOf(source) === typedArray?.name;
  if (isSameKind && source.byteLength === shape.size) {
    return new Uint8Array(source.buffer, source.byteOffset, shape.size);
  }
  const bytes = new Uint8Array(shape.size);
  const data = new DataView(bytes.buffer);

  function encodeAt(at: number, path: string, array: ArrayShape, elements: unknown): void {
    const { length, elementShape: element } = array;
    expectArrayLike(path, length, elements);
    for (let index = 0; index < length; index++, at += element.size) {
      const value = elements[index];
      if (element.kind !== "scalar")
        encodeAt(at, `${path}[${index}]`, element as ArrayShape, value);
      else if (element.fits(value)) element.set(data, at, value);
      else element.set(data, at, convert(cell, `${path}[${index}]`, element, value));
    }
  }

  encodeAt(0, label, shape, source);
  return bytes;
}

function expectArrayLike(
  label: string,
  length: number,
  source: unknown,
): asserts source is ArrayLike<unknown> {
  const found = typeof source === "object" && (source as ArrayLike<unknown> | null)?.length;
  if (typeof found !== "number") {
    const got = isInitializer(source) ? "an initializer. Wrap it in from(…)" : show(source);
    throw new TypeError(
      `${label} takes an array-like of ${length} elements, got ${got}.`,
      causeFor(source),
    );
  }
  if (found !== length) {
    throw new RangeError(`${label} takes exactly ${length} elements, got ${found}.`);
  }
}
