import type { Entry } from "./debug-info.js";
import type { Scalar } from "./model.js";

/** The typedefs and types that `wasm32` and `lp64` have a layout for. */
const OF_THE_ABI = new Map([
  ...["size_t", "ssize_t", "ptrdiff_t", "intptr_t", "uintptr_t"].map(
    (name) => [name, name] as const,
  ),
  ["long", "long"],
  ["long int", "long"],
  ["unsigned long", "ulong"],
  ["long unsigned int", "ulong"],
]);
const UNSIGNED = new Set(["size_t", "uintptr_t", "ulong"]);

export const ABI_NAMES: ReadonlySet<string> = new Set([
  ...OF_THE_ABI.values(),
  "ptr",
  "cstring",
  "voidptr",
]);

const BIG_ENDIAN = /^_*be(16|32|64)(_t)?$/;
const FIXED_WIDTH = /^_*(u?int\d+_t|[us]\d+)$/;

/** The layout for a basic type, unless it has none, like `long double`. */
export function scalarFor(
  basic: Entry,
  typedefs: readonly Entry[],
  pointerSize: number,
): Scalar | undefined {
  const bits = basic.number("size");
  const size = bits / 8;
  const encoding = basic.text("encoding").replace("DW_ATE_", "");
  const scalar = (name: string, bigEndian = false): Scalar => ({
    kind: "scalar",
    name,
    size,
    bigEndian,
  });
  if (encoding === "boolean") return size === 1 ? scalar("bool") : undefined;
  if (encoding === "float") return size === 4 || size === 8 ? scalar(`f${bits}`) : undefined;

  const isUnsigned = encoding.startsWith("unsigned");
  // What lies beyond the width of a _BitInt is unspecified.
  const isInteger = /^(un)?signed/.test(encoding) && !/_(Bit|Ext)Int/.test(basic.name ?? "");
  if (!isInteger || ![1, 2, 4, 8].includes(size)) return undefined;
  const fixed = `${isUnsigned ? "u" : "i"}${bits}`;
  const names = [...typedefs, basic].map(({ name = "" }) => name);
  if (size > 1 && names.some((name) => BIG_ENDIAN.test(name))) return scalar(fixed, true);
  const telling = names.find((name) => OF_THE_ABI.has(name) || FIXED_WIDTH.test(name));
  const ofAbi = OF_THE_ABI.get(telling ?? "");
  // A header may define its own size_t.
  const isSame = ofAbi && size === pointerSize && UNSIGNED.has(ofAbi) === isUnsigned;
  return scalar(isSame ? ofAbi : fixed);
}
