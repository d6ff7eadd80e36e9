// Finds the memory and the allocator in the several things that people hold of a module.
import { isThenable } from "../../core/checks.js";
import { describe } from "../../core/errors.js";
import type { Memory } from "../../types/layout.js";
import { Region, regionOf, tagOf } from "../region.js";
import { isOfWebAssembly } from "../wasm-buffer.js";

export interface WasmParts {
  readonly region: Region;
  readonly malloc: (size: number) => unknown;
  readonly free: (pointer: unknown) => unknown;
}

type Holder = Record<string, unknown>;

const HEAPS = ["HEAPU8", "HEAP8", "HEAPU32", "HEAP32", "HEAPF32", "HEAPF64", "HEAPU16", "HEAP16"];

const NO_MEMORY = `wasmHeap() found no memory in this module: it has no HEAPU8, and exports none. \
Catch the memory as the module starts:
  let memory;
  const Module = await createModule({
    instantiateWasm(imports, done) {
      const module = new WebAssembly.Module(wasmBytes);
      const instance = new WebAssembly.Instance(module, imports);
      const all = [instance.exports, ...Object.values(imports)].flatMap(Object.values);
      memory = all.find((value) => value instanceof WebAssembly.Memory);
      done(instance, module);
      return instance.exports;
    },
  });
  wasmHeap({ memory, malloc: Module._malloc, free: Module._free });
If you build the module yourself, add -sEXPORTED_RUNTIME_METHODS=HEAPU8.`;

/** A debug build of Emscripten has a hidden getter for each name that it lacks, which aborts. */
function peek(holder: Holder, key: string): unknown {
  const own = Object.getOwnPropertyDescriptor(holder, key);
  return own?.get && !own.enumerable ? undefined : holder[key];
}

function regionIn(holder: Holder): Region {
  const memory = peek(holder, "memory");
  if (memory !== undefined) return regionOf(memory);
  const heap = HEAPS.find((key) => ArrayBuffer.isView(peek(holder, key)));
  if (heap !== undefined) {
    // Emscripten replaces these on growth.
    const current = (): ArrayBufferView => holder[heap] as ArrayBufferView;
    return new Region(holder as unknown as Memory, {
      current,
      polled: !isOfWebAssembly(current().buffer),
    });
  }
  // An optimizer may have renamed the export.
  const exported = Object.keys(holder).map((key) => holder[key]);
  const [found, other] = new Set(exported.filter((value) => tagOf(value) === "WebAssembly.Memory"));
  if (found && !other) return regionOf(found);
  throw new TypeError(
    other
      ? "This module has several memories. Pass wasmHeap({ memory, malloc, free })."
      : NO_MEMORY,
  );
}

interface Allocator {
  malloc(size: number): unknown;
  free(pointer: unknown): unknown;
  _malloc(size: number): unknown;
  _free(pointer: unknown): unknown;
}

/** Whether the function has Emscripten's name for it. Throws if it has neither. */
function isUnderscored(holder: Holder, name: string): boolean {
  if (typeof peek(holder, name) === "function") return false;
  if (typeof peek(holder, `_${name}`) === "function") return true;
  throw new TypeError(
    `The ${name} of wasmHeap() must be a function, but the module has neither ${name} nor ` +
      `_${name}. Export it (-sEXPORTED_FUNCTIONS=_malloc,_free, or -Wl,--export=${name}), or ` +
      "name the module's own: wasmHeap({ memory, malloc, free }).",
  );
}

export function partsOf(module: unknown): WasmParts {
  if (typeof module !== "object" || module === null || tagOf(module) === "Promise") {
    const advice = typeof module === "function" || isThenable(module) ? " Await its factory." : "";
    throw new TypeError(
      "wasmHeap() takes an Emscripten module, an instance's exports or { memory, malloc, free }, " +
        `got ${describe(module)}.${advice}`,
    );
  }
  const isInstance = tagOf(module) === "WebAssembly.Instance";
  const holder = (isInstance ? (module as Holder).exports : module) as Holder & Allocator;
  // Looked up on each call: an older Emscripten starts with stubs, which replace themselves.
  return {
    region: regionIn(holder),
    malloc: isUnderscored(holder, "malloc")
      ? (size) => holder._malloc(size)
      : (size) => holder.malloc(size),
    free: isUnderscored(holder, "free")
      ? (pointer) => holder._free(pointer)
      : (pointer) => holder.free(pointer),
  };
}
