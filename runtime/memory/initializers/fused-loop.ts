// Runs the loop that the transformer made of an element callback straight on the bytes. It is used
// only where building each element through a view would come to the same.
import type { Fused, Range, Writer } from "../../combinators/elements.js";
import { expectInitOk } from "../../core/recipe.js";
import type { Region } from "../region.js";
import { SHAPE, elementAt, hasDestructor } from "../shape.js";
import type { ArrayShape, LayoutType, Member, RecordShape } from "../shape.js";
import { Cell } from "../views/cell.js";
import type { Draft } from "../views/draft.js";
import { store } from "../views/values.js";

/** All of an array, with where its bytes lay when last looked up. */
class WholeArray implements Range {
  // Never `undefined` first, so that the engine knows their types and need not check them.
  declare readonly start: number;
  declare readonly end: number;
  declare readonly draft: Draft;
  declare readonly region: Region;
  declare readonly at: number;
  declare epoch: number;
  declare bytes: Uint8Array;
  declare data: DataView;

  constructor(draft: Draft) {
    const region = draft.locate();
    this.start = 0;
    this.end = (draft.shape as ArrayShape).length;
    this.draft = draft;
    this.region = region;
    this.at = draft.at;
    this.epoch = region.epoch;
    this.bytes = region.bytes;
    this.data = region.data;
  }

  cellAt(index: number): Cell {
    const element = elementAt(this.draft.shape as ArrayShape, index);
    return new Cell(element.type).inMember(this.draft, element);
  }

  /** The ordinary write, with its errors. It also catches up with whatever has changed. */
  write(index: number, member: Member, value: unknown): void {
    store(this.cellAt(index), member, value);
    const { region, draft } = this;
    // An element that was disposed ahead of its turn is only noticed on this path.
    if (draft.children === undefined) this.epoch = region.epoch;
    this.bytes = region.bytes;
    this.data = region.data;
  }
}

function writerFor(member: Member, stride: number): Writer {
  const { shape, offset } = member;
  if (shape.kind !== "scalar") return (array, index, value) => array.write(index, member, value);
  const { fits, set } = shape;
  // The field's expression may have disposed the array, or grown the memory.
  return (array: WholeArray, index, value) =>
    fits(value) && array.epoch === array.region.epoch && array.bytes.length !== 0
      ? set(array.data, array.at + index * stride + offset, value)
      : array.write(index, member, value);
}

// The same writers on every run, or the loop's calls would have several targets.
const writersByType = /* @__PURE__ */ new WeakMap<object, Map<unknown, Writer> | undefined>();

/** Missing for a class that does more than store its members. */
function findWriters(type: LayoutType, array: WholeArray): Map<unknown, Writer> | undefined {
  const { members, size }: RecordShape = type[SHAPE];
  for (let own = type; !Object.hasOwn(own, SHAPE); own = Object.getPrototypeOf(own)) {
    if (members.some(({ name }) => Object.hasOwn(own.prototype, name))) return undefined;
  }
  if (array.cellAt(0).withView().hasProperties()) return undefined;
  return new Map(members.map((member) => [member.name, writerFor(member, size)]));
}

/** Fills the array, or returns false, having run none of the fields. */
export function runFusedLoop(draft: Draft, { typeOf, movable, keys, fill }: Fused): boolean {
  const { element, elementShape: shape, length, size } = draft.shape as ArrayShape;
  if (length === 0 || typeOf() !== element || shape.kind !== "struct") return false;
  if (keys.length !== shape.members.length || hasDestructor(element)) return false;
  if (!movable && draft.liveBlock().origin === "aside") return false;

  const array = new WholeArray(draft);
  if (!writersByType.has(element)) writersByType.set(element, findWriters(element, array));
  const byName = writersByType.get(element);
  const writers = keys.map((key) => byName?.get(key));
  if (!byName || writers.includes(undefined)) return false;

  if (shape.padding.length > 0 && !draft.startsClean) draft.clear(0, size);
  expectInitOk(fill(array, ...(writers as Writer[])));
  return true;
}
