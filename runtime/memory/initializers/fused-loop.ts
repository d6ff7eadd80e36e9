// Runs the loop that the transformer made of an element callback straight on the bytes. It is used
// only where building each element through a view would come to the same.
import type { Fused, Range, Writer } from "../../combinators/elements.js";
import { expectInitOk } from "../../core/recipe.js";
import { CLOSED, type Region, type Window } from "../region.js";
import { elementAt, type ArrayShape, type Member, type RecordShape } from "../shape.js";
import { traitsOf } from "../traits.js";
import { Cell } from "../views/cell.js";
import type { Draft } from "../views/draft.js";
import { store } from "../views/values.js";
import { onlyStores } from "./cursor.js";

/** All of an array, with where its bytes lay when last looked up. */
class WholeArray implements Range {
  // Never `undefined` first, so that the engine knows their types and need not check them.
  declare readonly start: number;
  declare readonly end: number;
  declare readonly draft: Draft;
  declare readonly region: Region;
  declare readonly at: number;
  declare window: Window;

  constructor(draft: Draft) {
    const region = draft.locate();
    this.start = 0;
    this.end = (draft.shape as ArrayShape).length;
    this.draft = draft;
    this.region = region;
    this.at = draft.at;
    this.window = region.window ?? CLOSED;
  }

  cellAt(index: number): Cell {
    const element = elementAt(this.draft.shape as ArrayShape, index);
    return new Cell(traitsOf(element.type), this.region).inMember(this.draft, element);
  }

  /** The ordinary write, with its errors. It also catches up with whatever has changed. */
  write(index: number, member: Member, value: unknown): void {
    const { shape, offset } = member;
    // As for every write where the memory is polled.
    if (this.window.open && shape.kind === "scalar" && shape.fits(value)) {
      const stride = (this.draft.shape as ArrayShape).elementShape.size;
      return shape.set(this.region.data, this.at + index * stride + offset, value);
    }
    store(this.cellAt(index), member, value);
    const { region, draft } = this;
    // An element that was disposed ahead of its turn is only noticed on this path.
    if (draft.children === undefined) this.window = region.window ?? CLOSED;
  }
}

function writerFor(member: Member, stride: number): Writer {
  const { shape, offset } = member;
  if (shape.kind !== "scalar")
    return (array: WholeArray, index, value) => array.write(index, member, value);
  const { fits, set } = shape;
  // The field's expression may have disposed the array, or grown the memory.
  return (array: WholeArray, index, value) =>
    fits(value) && array.window.probe.length !== 0
      ? set(array.window.data, array.at + index * stride + offset, value)
      : array.write(index, member, value);
}

// The same writers on every run, or the loop's calls would have several targets.
const writersByShape = /* @__PURE__ */ new WeakMap<RecordShape, Map<unknown, Writer>>();

function writersFor(shape: RecordShape): Map<unknown, Writer> {
  if (!writersByShape.has(shape)) {
    const { members, size } = shape;
    writersByShape.set(shape, new Map(members.map((each) => [each.name, writerFor(each, size)])));
  }
  return writersByShape.get(shape)!;
}

/** Fills the array, or returns false, having run none of the fields. */
export function runFusedLoop(draft: Draft, { typeOf, movable, keys, fill }: Fused): boolean {
  const { element, elementShape: shape, length, size } = draft.shape as ArrayShape;
  if (length === 0 || typeOf() !== element || shape.kind !== "struct" || shape.group) return false;
  if (!movable && draft.liveBlock().origin === "aside") return false;
  const writers = keys.map((key) => writersFor(shape).get(key));
  if (keys.length !== shape.members.length || writers.includes(undefined)) return false;
  if (!onlyStores(draft)) return false;

  if (shape.padding.length > 0 && !draft.startsClean) draft.clear(0, size);
  expectInitOk(fill(new WholeArray(draft), ...(writers as Writer[])));
  return true;
}
