import { expectSyncFunction, refusePromise } from "../../core/checks.js";
import { home } from "../../homes/home.js";
import type { Heap } from "../../types/heap.js";
import type { InPlaceInit } from "../../types/home.js";
import type { Address } from "../../types/layout.js";
import { CString, refTo } from "../layouts/boxes.js";
import { Block, type Region } from "../region.js";
import { expectLayout, isViewClass, nameOf, type AnyView } from "../shape.js";
import { show } from "../show.js";
import { encode, isStorable } from "../text.js";
import { traitsOf, type Traits } from "../traits.js";
import { attempt } from "../views/cleanups.js";
import type { Draft } from "../views/draft.js";
import { borrow, expectPointer, offsetAt, regionAt } from "../views/pointers.js";
import { blockPlace, draftIn, type Allocate } from "./block-place.js";

/** Makes the block of a value that C has allocated. */
export type Hold = (region: Region, at: number, free: () => void) => Block;

const plainHold: Hold = (region, at, free) => new Block(region, at, "reused", free);

/** Finishes a value whose bytes need no initializer, or ends it if `write` fails. */
function finish(draft: Draft, write?: (draft: Draft) => void): AnyView {
  try {
    draft.checked = false;
    write?.(draft);
    return draft.finish();
  } catch (error) {
    return draft.unwind({ error }) as never;
  }
}

/** The methods of `Heap`, for a home that allocates in `region`, or in native memory beside it. */
export function heapOver<A extends Address>(
  region: Region,
  allocate: Allocate,
  hold: Hold = plainHold,
): Heap<A> {
  function adopt(type: unknown, pointer: unknown, free: unknown): AnyView {
    const close = expectSyncFunction(free, "The third argument of adopt(), which frees the value,");
    expectPointer(pointer, type);
    const release = (): void => refusePromise(close(pointer), "The free of adopt()");
    let traits: Traits;
    let block: Block;
    try {
      traits = traitsOf(type, "The type of adopt()");
      const holder = regionAt(region, pointer, traits);
      block = hold(holder, offsetAt(holder, pointer, traits), release);
    } catch (error) {
      // The pointer is ours from the call on, so nobody else would free it.
      throw attempt({ error }, release)!.error;
    }
    return finish(draftIn(block, traits));
  }

  function cstring(text: unknown): AnyView {
    if (typeof text !== "string" || !isStorable(text)) {
      const Refusal = typeof text === "string" ? RangeError : TypeError;
      throw new Refusal(`cstring() takes a well-formed string with no NUL, got ${show(text)}.`);
    }
    const encoded = encode(`${text}\0`);
    const traits = traitsOf(CString);
    const shape = { ...traits.shape, size: encoded.length };
    const draft = draftIn(allocate(CString, shape), traits, shape);
    return finish(draft, () => draft.locate().bytes.set(encoded, draft.at));
  }

  function out(type: unknown): AnyView {
    const scalar = expectLayout(type, "The argument of out()");
    if (isViewClass(scalar)) {
      throw new TypeError(`out() takes a scalar. Use heap.init(initZeroed(${nameOf(type)})).`);
    }
    const traits = traitsOf(refTo(scalar));
    return finish(draftIn(allocate(traits.type, traits.shape), traits), (draft) => draft.uncheck());
  }

  const view = (type: unknown, pointer: unknown): AnyView => borrow(type, region, pointer);
  const methods: Record<Exclude<keyof Heap, keyof InPlaceInit>, unknown> = {
    view,
    adopt,
    cstring,
    out,
  };
  return { ...(home(blockPlace(allocate)) as InPlaceInit), ...methods } as Heap<A>;
}
