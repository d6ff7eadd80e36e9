import { zeroed } from "../../combinators/zeroed.js";
import { BUILDING, FRESH_PLACE, GUARD, KIND, REPLACER, RUN } from "../../core/protocol.js";
import { ZERO_FILL, pinnedDrop } from "../../core/protocol.js";
import type { Replacer } from "../../core/replacer.js";
import { refuseNew } from "../../core/slot-class.js";
import { freshPlace } from "../homes/fresh.js";
import { outOfLine } from "../out-of-line.js";
import { CLOSED } from "../region.js";
import {
  SHAPE,
  extendsLayout,
  nameOf,
  type AggregateShape,
  type Create,
  type ViewClass,
} from "../shape.js";
import { INSPECT } from "../show.js";
import { traitsOf } from "../traits.js";
import { argumentFor } from "./address.js";
import { CELL, cellBehind, cellOf, isView } from "./cell-of.js";
import { builderOf, type Cell } from "./cell.js";
import type { Draft } from "./draft.js";
import { Handle } from "./handle.js";
import { inspect, jsonData, type Format } from "./plain.js";
import { viewReplacer } from "./replacer.js";

// The end of every view's prototype chain. Only a name that nothing has gets this far, so catching
// an initializer's unknown member costs the known ones nothing.
const unknownMembers: object = /* @__PURE__ */ new Proxy(
  {},
  {
    set(target, key, value, view: View): boolean {
      const cell = typeof key === "string" && isInstance(view) ? view[CELL] : undefined;
      // The slot is not set until the constructor has returned.
      if (cell?.state === BUILDING && cell.slot !== undefined) {
        throw new TypeError(`${nameOf(cell.type)} has no member "${key as string}". Remove it.`);
      }
      if (cell) traitsOf(cell.type).stateful = true;
      return Reflect.set(target, key, value, view);
    },
  },
);

/** False for the prototype of a class, to which a mixin may be adding a method. */
function isInstance(view: View): boolean {
  return typeof Object.getOwnPropertyDescriptor(view, "constructor")?.value !== "function";
}

/** What all views can do. Each kind of view keeps its handle in its own way. */
export class View {
  static readonly [KIND] = "layout";
  static readonly [FRESH_PLACE] = freshPlace;

  static {
    Object.setPrototypeOf(this.prototype, unknownMembers);
    // Often asked for and often missing, which through the proxy would be slow.
    for (const key of [pinnedDrop, RUN]) {
      Object.defineProperty(this.prototype, key, { value: undefined, writable: true });
    }
  }

  static get [ZERO_FILL](): (slot: object) => void {
    const { type, shape } = traitsOf(this);
    if (shape.zeroable) return (slot) => zeroSlot(type, slot);
    throw new TypeError(
      `${nameOf(this)} is not Zeroable: it holds a nonZero, or an enumOf without 0. ` +
        "Write every member instead.",
    );
  }

  static zero(): unknown {
    return zeroed(this as never);
  }

  static "~creator"(type: ViewClass): Create {
    return (token) => new type(token);
  }

  // A name and not a symbol: in code that meets many classes, the engine folds only named look-ups.
  declare readonly "~handle": Handle;

  get [CELL](): Cell {
    return cellBehind(this["~handle"], this);
  }

  set [CELL](cell: Cell) {
    // A cell of an earlier release has no window.
    cell.window ??= CLOSED;
    Object.assign(this["~handle"], {
      anchor: cell,
      shift: 0,
      window: CLOSED,
      builder: builderOf(cell),
    });
  }

  [Symbol.dispose](): void {
    cellBehind(this["~handle"], this).drop();
  }

  /** For an owner to set `watch` on. */
  [GUARD](): Cell {
    const cell = this[CELL];
    return cell.findBlock() ? cell.keep() : cell;
  }

  [REPLACER](): Replacer {
    return viewReplacer(this);
  }

  /** WebAssembly asks an argument for a number, and would take anything else for NULL. */
  [Symbol.toPrimitive](hint: string): unknown {
    for (const key of hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"]) {
      const method: unknown = Reflect.get(this, key);
      const result: unknown = typeof method === "function" ? method.call(this) : this;
      if (Object(result) !== result) return result;
      if (hint === "number") return argumentFor(this[CELL].current());
    }
    return nameOf(this["~handle"].type);
  }

  [INSPECT](depth: number, options: object, format: Format): string {
    return inspect(this[CELL], depth, options, format);
  }

  toJSON(): unknown {
    return jsonData(this[CELL]);
  }
}

/** The handle that a constructor was given, which proves that the runtime is calling. */
export function admit(token: unknown, type: unknown): Handle {
  const handle = token as Handle | undefined;
  return handle?.type === type && handle!.anchor !== undefined ? handle! : adapt(token, type);
}

const adapt = /* @__PURE__ */ outOfLine((token: unknown, type: unknown): Handle => {
  // An earlier release passes the cell itself.
  const cell = token as Cell | undefined;
  if (!cell || cell.type !== type) return refuseNew(nameOf(type));
  cell.window = CLOSED;
  return new Handle(cell.type, cell, 0, CLOSED, 0, builderOf(cell));
});

function zeroSlot(type: ViewClass, slot: object): void {
  const draft = isView(slot) ? (cellOf(slot) as Draft) : undefined;
  if (!draft || !(extendsLayout(draft.type, type) || extendsLayout(type, draft.type))) {
    const name = nameOf(draft?.type ?? slot.constructor);
    throw new TypeError(`...zeroed(${nameOf(type)}) cannot start ${name}. Name the same class.`);
  }
  draft.uncheck();
  draft.whole = true;
}

/** Makes `type`, a subclass of `View`, the layout that `shape` describes. */
export function defineLayout(type: object, shape: AggregateShape): ViewClass {
  if (!Number.isSafeInteger(shape.size)) {
    throw new RangeError(`${shape.name} would take ${shape.size} bytes, which no memory has.`);
  }
  const properties = { name: { value: shape.name }, [SHAPE]: { value: shape } };
  return Object.defineProperties(type, properties) as ViewClass;
}
