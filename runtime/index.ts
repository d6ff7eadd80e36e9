/// <reference lib="esnext.disposable" preserve="true" />
export { asyncPinInit, init, pinInit, tryInit, tryPinInit } from "./macros.js";
export { borrow, defer, from, parallel, run } from "./markers.js";

export { AsyncPinData, asyncPinData } from "./async/pin-data.js";
export { DropGuard } from "./core/drop-guard.js";
export { PinData, pinData } from "./core/pin-data.js";
export { pinnedDrop } from "./core/protocol.js";
export { err, ok } from "./core/result.js";

export { assemble } from "./own/assemble.js";
export { assembleSync } from "./own/assemble-sync.js";
export { OwnedMap, type OwnedOptions } from "./own/owned-map.js";
export { OwnedSlot } from "./own/owned-slot.js";
export { Owner } from "./own/owner.js";

export { Arc, UniqueArc } from "./homes/arc.js";
export { Box } from "./homes/box.js";
export { StackInit } from "./homes/stack-init.js";
export {
  stackAsyncPinInit,
  stackPinInit,
  stackTryAsyncPinInit,
  stackTryPinInit,
} from "./homes/stack.js";

export {
  asyncPinInitArrayFromFn,
  initArrayFromFn,
  pinInitArrayFromFn,
} from "./combinators/array.js";
export { assertPinned } from "./combinators/assert-pinned.js";
export { initFromClosure, pinInitFromClosure } from "./combinators/closure.js";
export { fromValue } from "./combinators/from-value.js";
export { initScope, pinInitScope } from "./combinators/scope.js";
export { reinit, update } from "./combinators/update.js";
export { initZeroed, zeroed } from "./combinators/zeroed.js";

export type { AsyncOwnedArray, OwnedArray } from "./combinators/array.js";
export type { AsyncInitOptions, InPlaceInit } from "./types/home.js";
export type { AsyncPinInit, Init, PinInit, Refused } from "./types/initializer.js";
export type {
  AsyncPinDataClass,
  HasFields,
  PinDataClass,
  Uninit,
  Zeroable,
} from "./types/pin-data.js";
export type { Held, SyncOwner } from "./types/own.js";
export type { Zeroed } from "./types/literal.js";
export type { Err, Ok, Result } from "./types/result.js";
