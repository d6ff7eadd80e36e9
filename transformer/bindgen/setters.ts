// A view's properties are a mapped type, which cannot take more than it reads as. With the names at
// hand, an interface can: it merges with the class, and gives such members a setter type.
import { isBody } from "./fit.js";
import type { Body, CType, Scalar } from "./model.js";
import { keyFor } from "./names.js";

type Types = readonly [reads: string, takes: string];

const UNSIGNED = /^(u|size_t|voidptr)/;

/** Imports a type of `pin-init/memory`, and gives its name back. */
type Import = (name: string) => string;

function scalarTypes({ name, size }: Scalar, imported: Import): Types | undefined {
  if (name === "bool" || name === "cstring") return undefined;
  const reads = size === 8 && name !== "f64" ? "bigint" : "number";
  if (name === "voidptr") return [reads, `${imported("Address")} | ${imported("View")} | null`];
  return [reads, reads === "bigint" ? "bigint | number" : reads];
}

function typedArrayOf({ name, size }: Scalar): string {
  if (name === "f32" || name === "f64") return `Float${size * 8}Array`;
  return `${size === 8 ? "Big" : ""}${UNSIGNED.test(name) ? "Uint" : "Int"}${size * 8}Array`;
}

function typesOf(type: CType, imported: Import): Types | undefined {
  if (type.kind === "scalar") return scalarTypes(type, imported);
  if (type.kind !== "array" || type.element.kind !== "scalar" || type.element.bigEndian)
    return undefined;
  const element = scalarTypes(type.element, imported);
  return element && [typedArrayOf(type.element), `ArrayLike<${element[1]}>`];
}

/** The accessors of the members that take more than they read as. */
export function settersOf({ fields }: Body, imported: Import): string[] {
  return fields.flatMap(({ name, type }) => {
    if (isBody(type)) return settersOf(type, imported);
    // TypeScript allows no accessor of that name.
    const types = name === "constructor" ? undefined : typesOf(type, imported);
    if (!types || types[0] === types[1]) return [];
    return [`get ${keyFor(name!)}(): ${types[0]};`, `set ${keyFor(name!)}(value: ${types[1]});`];
  });
}
