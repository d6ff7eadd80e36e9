import type { View, ViewLayout } from "../types/layout.js";
import { memberOf } from "./queries.js";
import { SHAPE, expectLayout, nameOf } from "./shape.js";

/** What a C compiler says of a type. */
export interface ExpectedLayout<Name> {
  readonly size: number;
  readonly align: number;
  /** In bytes. A bit-field has its byte, and how many bits of that come before it. */
  readonly offsets?: {
    readonly [P in Name & string]?: number | readonly [byte: number, bit: number];
  };
}

/**
 * Throws unless a layout has this size and alignment, and these offsets.
 *
 * @example
 * assertLayout(Timeval, { size: 16, align: 8, offsets: { tv_sec: 0, tv_usec: 8 } });
 */
export function assertLayout<Name>(
  type: ViewLayout<View<Name>>,
  expected: ExpectedLayout<NoInfer<Name>>,
): void {
  const layout = expectLayout(type, "The first argument of assertLayout()");
  const differences: string[] = [];
  function compare(what: string, actual: unknown, wanted: unknown): void {
    const [has, wants] = [JSON.stringify(actual), JSON.stringify(wanted)];
    if (has !== wants) differences.push(`${what} is ${has}, not ${wants}`);
  }
  compare("its size", layout[SHAPE].size, expected.size);
  compare("its alignment", layout[SHAPE].align, expected.align);
  for (const [name, wanted] of Object.entries(expected.offsets ?? {})) {
    const { offset, bit } = memberOf(layout, name);
    compare(`the offset of ${name}`, bit === undefined ? offset : [offset, bit], wanted);
  }
  if (differences.length === 0) return;
  throw new TypeError(
    `${nameOf(layout)} is not laid out as C has it: ${differences.join("; ")}. ` +
      "Correct its members, or run pin-init bindgen again.",
  );
}
