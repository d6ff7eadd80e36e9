import { Failure } from "../cli/failure.js";
import { alignmentsOf, compile, type Unit } from "./clang.js";
import { collect } from "./collect.js";
import { DebugInfo } from "./debug-info.js";
import { sizeOf, type Class, type Opaque } from "./model.js";
import { print, type Printed } from "./print.js";
import { select } from "./select.js";

export interface Target {
  readonly triple: string;
  /** The export of `pin-init/memory` that has its pointers. */
  readonly abi: string;
  readonly pointerSize: number;
}

/** The module for `types`. clang runs twice: for the types, and then for their alignments. */
export function generate(
  unit: Unit,
  { abi, pointerSize }: Target,
  types: readonly string[],
): Printed {
  const info = new DebugInfo(compile(unit, "\n"));
  if (info.isBigEndian) throw new Failure("Layouts are little-endian, and this target is not.");
  const { declarations, measured, identifiers, warnings } = collect(
    select(info, types),
    pointerSize,
  );

  const lowered: string[] = [];
  const expressions = measured.map(({ expression }) => expression);
  alignmentsOf(unit, expressions, identifiers).forEach((align, index) => {
    const type = measured[index] as Class | Opaque;
    // A typedef can raise the alignment and leave the size, which no layout can.
    type.align = align;
    while (sizeOf(type) % type.align !== 0) type.align /= 2;
    if (type.align === align || type.kind !== "class") return;
    lowered.push(
      `${type.names[0]} is aligned to ${align}, which its size is no multiple of. Its layout is ` +
        `aligned to ${type.align}: as a member, write aligned(${type.names[0]}, ${align}).`,
    );
  });
  const printed = print(declarations, abi);
  return { code: printed.code, warnings: [...warnings, ...lowered, ...printed.warnings] };
}
