// The layouts whose size depends on the platform.
import { expectFunction } from "../../core/checks.js";
import type { Lp64, Wasm32 } from "../../types/abi.js";
import { SHAPE, expectLayout, extendsLayout, isViewClass, nameOf, targetOf } from "../shape.js";
import type { AnyView, LayoutType, Pointing, ScalarShape, Shape } from "../shape.js";
import { cellOf } from "../views/cell-of.js";
import { aimAnywhere, borrow, readString } from "../views/pointers.js";
import { CString, refTo } from "./boxes.js";
import { i32, i64, ptr32, ptr64, u32, u64 } from "./numbers.js";
import { scalar } from "./scalar.js";

const abiOf = ({ size }: ScalarShape): string => (size === 4 ? "wasm32" : "lp64");

function typedPointer<L>(raw: ScalarShape, name: string, expected: string, pointing: Pointing): L {
  const { size, align, get, set } = raw;
  const fits = (value: unknown): boolean => value === null;
  const follow: Pointing["follow"] = (address, region) => {
    if (size === 8 || region.reach === undefined) return pointing.follow!(address, region);
    throw new TypeError("A pointer of 32 bits cannot reach native memory. Use lp64's pointers.");
  };
  const pointer = { ...pointing, follow };
  return scalar({
    name,
    size,
    align,
    zeroable: true,
    expected,
    types: [],
    pointer,
    fits,
    get,
    set,
  });
}

/** Whether a value of `type` starts with a `target`, as an array does with its first element. */
function leadsWith(type: LayoutType, target: LayoutType): boolean {
  const shape = type[SHAPE];
  if (extendsLayout(type, target) || (!isViewClass(target) && isRefTo(shape, target))) return true;
  return shape.kind === "array" && leadsWith(shape.element, target);
}

function isRefTo(shape: Shape, target: LayoutType): boolean {
  if (shape.name === CString.name) return target[SHAPE].size === 1;
  const value = referentOf(shape);
  return value !== undefined && extendsLayout(value, target);
}

/** The `T` of an `out(T)`. */
function referentOf(shape: Shape): LayoutType | undefined {
  return shape.kind === "struct" && shape.name.startsWith("out(")
    ? shape.members[0]!.type
    : undefined;
}

/** `nameOf`, with the targets of pointers. */
function spell(type: LayoutType): string {
  const shape = type[SHAPE];
  if (shape.kind === "array" && Object.hasOwn(type, SHAPE))
    return `array(${spell(shape.element)}, ${shape.length})`;
  const [target, value] = [targetOf(type), referentOf(shape)];
  if (target) return shape.name.replace("…", () => `() => ${spell(target)}`);
  return value ? `out(${spell(value)})` : nameOf(type);
}

function refuseTarget(label: string, wanted: string, view: AnyView): never {
  throw new TypeError(
    `${label} points to ${wanted}, got a view of ${spell(cellOf(view).type)}. ` +
      "To cast it, use heap.view(T, addressOf(view)).",
    { cause: view },
  );
}

function pointerTo(raw: ScalarShape, giveTarget: unknown): unknown {
  if (typeof giveTarget !== "function" || SHAPE in giveTarget) {
    throw new TypeError("ptr() takes a function that gives the layout, as in ptr(() => Node).");
  }
  const find = expectFunction(giveTarget, "The argument of ptr()");
  let known: LayoutType | undefined;
  const target = (): LayoutType => (known ??= expectLayout(find(), "The target of ptr()"));
  const aim = aimAnywhere(raw.size);
  const expected = "a view or null (heap.view(T, address) makes one of an address)";
  return typedPointer(raw, `${abiOf(raw)}.ptr(…)`, expected, {
    target,
    aim(view, region, label) {
      if (!leadsWith(cellOf(view).type, target())) refuseTarget(label, spell(target()), view);
      return aim(view, region, label);
    },
    follow(address, region) {
      const type = target();
      return borrow(isViewClass(type) ? type : refTo(type), region, address);
    },
  });
}

/** Whether the bytes of a `type` can be a C string. */
function holdsText(type: LayoutType): boolean {
  const shape = type[SHAPE];
  if (shape.kind === "array") return shape.elementShape.size === 1;
  return shape.name === CString.name || shape.name.startsWith("out(chars(");
}

function stringPointer(raw: ScalarShape): unknown {
  const aim = aimAnywhere(raw.size);
  return typedPointer(
    raw,
    `${abiOf(raw)}.cstring`,
    "heap.cstring(text), an array view of bytes, or null",
    {
      aim(view, region, label) {
        if (!holdsText(cellOf(view).type)) refuseTarget(label, "text", view);
        return aim(view, region, label);
      },
      follow: readString,
      isText: true,
    },
  );
}

function abi<Layouts>(voidptr: unknown, signed: unknown, unsigned: unknown): Layouts {
  const raw = expectLayout(voidptr, "A pointer")[SHAPE] as ScalarShape;
  return Object.freeze({
    ptr: (target: unknown) => pointerTo(raw, target),
    cstring: stringPointer(raw),
    voidptr,
    long: signed,
    ssize_t: signed,
    ptrdiff_t: signed,
    intptr_t: signed,
    ulong: unsigned,
    size_t: unsigned,
    uintptr_t: unsigned,
  }) as Layouts;
}

/**
 * The layouts of 32-bit WebAssembly.
 *
 * @example
 * const { ptr, cstring, size_t } = wasm32;
 * class Node extends struct({ next: ptr<Node>(() => Node), name: cstring, size: size_t }) {}
 */
export const wasm32: Wasm32 = /* @__PURE__ */ abi(ptr32, i32, u32);

/** The layouts of 64-bit Linux and macOS, where `long` and pointers have 64 bits. */
export const lp64: Lp64 = /* @__PURE__ */ abi(ptr64, i64, u64);
