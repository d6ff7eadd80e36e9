// The small values that C functions take by pointer: a string, and a single scalar.
import { SHAPE, type ScalarType, type ViewClass } from "../shape.js";
import { INSPECT } from "../show.js";
import { decode } from "../text.js";
import { cellOf } from "../views/cell-of.js";
import { recordLayout } from "../views/record-view.js";
import { defineLayout } from "../views/view.js";
import { arrange } from "./arrange.js";

const refs = /* @__PURE__ */ new WeakMap<ScalarType, ViewClass>();

/** The layout `{ T value; }`. */
export function refTo(type: ScalarType): ViewClass {
  if (!refs.has(type)) {
    const shape = arrange("struct", { value: type }, {});
    refs.set(type, recordLayout({ ...shape, name: `out(${type.name})` }));
  }
  return refs.get(type)!;
}

function stringLayout(): ViewClass {
  const empty = { size: 0, align: 1, zeroable: true, members: [], padding: [] };
  const Bytes = recordLayout({ kind: "opaque", name: "cstring", ...empty });
  class Text extends Bytes {
    get value(): string {
      const cell = cellOf(this);
      const bytes = cell.locate().bytes.subarray(cell.at, cell.at + cell.shape.size);
      const end = bytes.indexOf(0);
      return decode(bytes, 0, end < 0 ? bytes.length : end);
    }

    get length(): number {
      return this.value.length;
    }

    override toString(): string {
      return this.value;
    }

    toJSON(): string {
      return this.value;
    }

    [INSPECT](): string {
      return `cstring ${cellOf(this).findBlock() ? JSON.stringify(this.value) : "<disposed>"}`;
    }
  }
  // Its type is `string` too, or it could not be assigned to a member that reads as one.
  for (const key of Reflect.ownKeys(String.prototype)) {
    if (key === "valueOf" || Object.hasOwn(Text.prototype, key)) continue;
    Object.defineProperty(Text.prototype, key, { value: Reflect.get(String.prototype, key) });
  }
  return defineLayout(Text, Bytes[SHAPE]);
}

/** One class for strings of every length. The shape of each one's cell has its own size. */
export const CString: ViewClass = /* @__PURE__ */ stringLayout();
