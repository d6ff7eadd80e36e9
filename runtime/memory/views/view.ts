import { BUILDING, FRESH_PLACE, KIND, REPLACER, RUN } from "../../core/protocol.js";
import { ZERO_FILL, pinnedDrop, type Slot } from "../../core/protocol.js";
import { zeroed } from "../../combinators/zeroed.js";
import { describe } from "../../core/errors.js";
import { refuseNew } from "../../core/slot-class.js";
import { freshPlace } from "../homes/fresh.js";
import { CELL, SHAPE, isLayoutOf, nameOf, type AggregateShape, type LayoutType } from "../shape.js";
import type { Cell } from "./cell.js";
import type { Draft } from "./draft.js";
import { INSPECT, inspect, snapshot } from "./inspect.js";
import { viewReplacer } from "./replacer.js";

// The end of every view's prototype chain. Only a name that nothing has gets this far, so catching
// an initializer's unknown member costs the known ones nothing.
const unknownMembers: object = /* @__PURE__ */ new Proxy(
  {},
  {
    set(target, key, value, view: Slot): boolean {
      const cell: Cell | undefined = typeof key === "string" ? view[CELL] : undefined;
      // The slot is not set until the constructor has returned.
      if (cell?.state === BUILDING && cell.slot !== undefined) {
        throw new TypeError(`${nameOf(cell.type)} has no member "${key as string}". Remove it.`);
      }
      return Reflect.set(target, key, value, view);
    },
  },
);

/** The base of every aggregate's class. */
export class View {
  static readonly [KIND] = "layout";
  static readonly [FRESH_PLACE] = freshPlace;
  #cell: Cell;

  static {
    Object.setPrototypeOf(this.prototype, unknownMembers);
    // Often asked for and often missing, which through the proxy would be slow.
    for (const key of [pinnedDrop, RUN]) {
      Object.defineProperty(this.prototype, key, { value: undefined, writable: true });
    }
  }

  constructor(cell: Cell) {
    if (cell?.type !== new.target || cell.slot !== undefined) refuseNew(nameOf(new.target));
    this.#cell = cell;
  }

  /** `view[CELL]` for a view of this copy of the package, in one look-up instead of two. */
  static cellOf(view: View): Cell {
    return view.#cell;
  }

  static get [ZERO_FILL](): (slot: Slot) => void {
    if (!(this as LayoutType)[SHAPE].zeroable) {
      throw new TypeError(
        `${nameOf(this)} is not Zeroable: it holds a nonZero, or an enumOf without 0. ` +
          "Write every member instead.",
      );
    }
    return (slot) => zeroSlot(this, slot);
  }

  static zero(): unknown {
    return zeroed(this as Slot);
  }

  get [CELL](): Cell {
    return this.#cell;
  }

  set [CELL](cell: Cell) {
    this.#cell = cell;
  }

  [Symbol.dispose](): void {
    this.#cell.drop();
  }

  [REPLACER](): unknown {
    return viewReplacer(this);
  }

  [INSPECT](...context: [depth: number, options: object, format: Slot]): string {
    return inspect(this.#cell, ...context);
  }

  toJSON(): unknown {
    return snapshot(this.#cell);
  }
}

function zeroSlot(type: LayoutType, slot: Slot): void {
  const draft: Draft | undefined = slot[CELL];
  if (!draft?.shape || !(isLayoutOf(draft.type, type) || isLayoutOf(type, draft.type))) {
    const name = nameOf(draft?.type ?? slot.constructor);
    throw new TypeError(`...zeroed(${nameOf(type)}) cannot start ${name}. Name the same class.`);
  }
  draft.uncheck();
  draft.whole = true;
}

/** Makes `type`, a subclass of `View`, the layout that `shape` describes. */
export function defineLayout(type: object, shape: AggregateShape): LayoutType {
  if (!Number.isSafeInteger(shape.size)) {
    throw new RangeError(`${shape.name} would take ${shape.size} bytes, which no memory has.`);
  }
  return Object.defineProperties(type, { name: { value: shape.name }, [SHAPE]: { value: shape } });
}

/** The cell behind a view of any copy of the package. */
export function expectView(view: Slot, caller: string): Cell {
  const cell: Cell | undefined = view?.[CELL];
  if (cell?.shape) return cell.current();
  const advice = ArrayBuffer.isView(view)
    ? ` For an array member, use ${caller}(struct, "member").`
    : "";
  throw new TypeError(`${caller}() takes a view of a layout, got ${describe(view)}.${advice}`);
}
