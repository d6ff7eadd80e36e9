// Plain values on their way into and out of memory: scalars, and arrays of them.
import { isInitializer } from "../../core/checks.js";
import { describe } from "../../core/errors.js";
import type { Slot } from "../../core/protocol.js";
import { tagOf } from "../region.js";
import { nameOf, type ArrayShape, type Member, type ScalarShape, type Shape } from "../shape.js";
import type { Cell } from "./cell.js";

export function labelOf(cell: Cell, { name }: Member): string {
  return nameOf(cell.type) + (typeof name === "number" ? `[${name}]` : `.${name}`);
}

export function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "string") return describe(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}

function refuseValue(label: string, shape: ScalarShape, value: unknown): never {
  const Refusal = shape.types.includes(typeof value) ? RangeError : TypeError;
  const got = isInitializer(value) ? "an initializer. Wrap it in from(…)" : show(value);
  throw new Refusal(`${label} (${shape.name}) takes ${shape.expected}, got ${got}.`);
}

export function loadScalar(cell: Cell, member: Member, shape: ScalarShape): unknown {
  const value: unknown = shape.get(cell.locate().data, cell.at + member.offset);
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
    if (!shape.fits(value)) refuseValue(labelOf(cell, member), shape, value);
    shape.set(data, cell.at + offset, value);
  } else if (shape.kind === "array" && isPlain(shape)) {
    // First, because an array-like's getters may grow the memory or dispose the view.
    const encoded = encode(labelOf(cell, member), shape, value);
    cell.locate().bytes.set(encoded, cell.at + offset);
  } else {
    throw new TypeError(
      `${labelOf(cell, member)} is pinned: a ${nameOf(member.type)} is never copied or assigned. ` +
        "Build it in place with from(initializer), and change it later with update() or reinit().",
    );
  }
}

export function isPlain(shape: Shape): boolean {
  return shape.kind === "scalar" || (shape.kind === "array" && isPlain(shape.elementShape));
}

function encode(label: string, shape: ArrayShape, source: Slot): Uint8Array {
  const { typedArray } = shape.elementShape as ScalarShape;
  const isSameKind = ArrayBuffer.isView(source) && tagOf(source) === typedArray?.name;
  if (isSameKind && source.byteLength === shape.size) {
    return new Uint8Array(source.buffer, source.byteOffset, shape.size);
  }
  const bytes = new Uint8Array(shape.size);
  encodeInto(new DataView(bytes.buffer), 0, label, shape, source);
  return bytes;
}

function encodeInto(data: DataView, at: number, label: string, shape: ArrayShape, source: Slot) {
  const { length, elementShape: element } = shape;
  if (typeof source !== "object" || typeof source?.length !== "number") {
    const got = isInitializer(source) ? "an initializer. Wrap it in from(…)" : show(source);
    throw new TypeError(`${label} takes an array-like of ${length} elements, got ${got}.`);
  }
  if (source.length !== length) {
    throw new RangeError(`${label} takes exactly ${length} elements, got ${source.length}.`);
  }
  for (let index = 0; index < length; index++, at += element.size) {
    const value: unknown = source[index];
    if (element.kind !== "scalar") {
      encodeInto(data, at, `${label}[${index}]`, element as ArrayShape, value);
    } else if (element.fits(value)) element.set(data, at, value);
    else refuseValue(`${label}[${index}]`, element, value);
  }
}
