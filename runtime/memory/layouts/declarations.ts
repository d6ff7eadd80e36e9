// What a member can be declared as, beyond a layout. None of these is a layout on its own.
import type { Anonymous, Flexible, Layout, Scalar } from "../../types/layout.js";
import { SHAPE, expectLayout, isLayout, nameOf, type LayoutType } from "../shape.js";
import { expectAlignment, expectCount } from "./arguments.js";

const DECLARED: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.declared");

export interface Declaration {
  /** For a flexible array, that of its elements. */
  readonly type: LayoutType;
  readonly align?: number;
  /** The width of a bit-field. */
  readonly bits?: number;
  readonly flexible?: true;
  readonly anonymous?: true;
}

export function declarationOf(value: unknown, role: string): Declaration {
  const declared = (value as { [DECLARED]?: Declaration } | undefined)?.[DECLARED];
  return declared ?? { type: expectLayout(value, role) };
}

function declare(caller: string, declaration: Declaration): object {
  // What `describe` shows where one of these is taken for a layout.
  const message = `${caller}(…), which can only be a member of a struct or union`;
  return Object.freeze({ message, [DECLARED]: declaration });
}

/**
 * The bit-field `type name : width`, of an integer, `bool` or `enumOf`.
 *
 * @example
 * class Ip extends struct({ ihl: bits(u8, 4), version: bits(u8, 4), tos: u8 }) {}
 */
export function bits<Read extends number | bigint | boolean, Write, Zeroable extends boolean>(
  type: Scalar<Read, Write, Zeroable, unknown>,
  width: number,
): Scalar<Read, Write, Zeroable>;
export function bits(type: unknown, width: number): unknown {
  const shape = isLayout(type) ? type[SHAPE] : undefined;
  const isBool = shape?.name === "bool";
  const isInteger = shape?.kind === "scalar" && shape.integer && !shape.pointer;
  if (!(isBool || isInteger) || shape!.name.includes("bigEndian")) {
    throw new TypeError(`bits() takes bool or a little-endian integer, got ${nameOf(type)}.`);
  }
  expectCount(width, "The width of bits()");
  const most = isBool ? 1 : shape!.size * 8;
  if (width <= most) return declare("bits", { type: type as LayoutType, bits: width });
  throw new RangeError(`A bit-field of ${nameOf(type)} has at most ${most} bits, got ${width}.`);
}

/**
 * A member with `_Alignas(align)` or `__attribute__((aligned(align)))`.
 *
 * @example
 * class Job extends struct({ id: u32, lanes: aligned(array(f32, 4), 16) }) {}
 */
export function aligned<L extends Layout>(type: L, align: number): L;
export function aligned(type: unknown, align: number): unknown {
  const declared = declarationOf(type, "The first argument of aligned()");
  expectAlignment(align, "The alignment of aligned()");
  if (declared.bits !== undefined) throw new TypeError("A bit-field cannot be aligned().");
  return declare("aligned", { ...declared, align: Math.max(align, declared.align ?? 1) });
}

/**
 * The flexible array member `element name[]`, which ends a struct. `withLength` gives it a length.
 *
 * @example
 * class Message extends struct({ size: u32, body: flexible(u8) }) {}
 */
export function flexible<L extends Layout>(element: L): Flexible<L>;
export function flexible(element: unknown): unknown {
  const type = expectLayout(element, "The element of flexible()");
  return declare("flexible", { type, flexible: true });
}

let anonymousCount = 0;

/**
 * A member with no name, to be spread among the others. The members of a `struct(…)` or `union(…)`
 * become those of the layout around it. Anything else is padding, such as `int : 3`.
 *
 * @example
 * class Value extends struct({ tag: u8, ...anonymous(union({ int: i32, real: f64 })) }) {}
 */
export function anonymous<L extends Layout>(type: L): Anonymous<L>;
export function anonymous(type: unknown): unknown {
  const declared = declarationOf(type, "The argument of anonymous()");
  if (declared.flexible) throw new TypeError("A flexible array needs a name.");
  if (!Object.hasOwn(declared.type, SHAPE)) {
    throw new TypeError(
      `anonymous() would lose the methods and destructor of ${nameOf(declared.type)}. ` +
        "Pass it struct({ … }) or union({ … }) itself, or give the member a name.",
    );
  }
  const key = `(anonymous ${++anonymousCount})`;
  return { [key]: declare("anonymous", { ...declared, anonymous: true }) };
}
