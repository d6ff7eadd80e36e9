// Generated. Do not edit: subclass these, or run the command again.
// pin-init bindgen zlib.h --target x86_64-linux --type z_stream --out layouts.ts
/* eslint-disable */
import { assertLayout, i32, lp64, struct, u32 } from "pin-init/memory";
import type { Address, View } from "pin-init/memory";

const { cstring, ulong, voidptr } = lp64;

export class z_stream_s extends struct({
  next_in: voidptr,
  avail_in: u32,
  total_in: ulong,
  next_out: voidptr,
  avail_out: u32,
  total_out: ulong,
  msg: cstring,
  state: voidptr,
  zalloc: voidptr,
  zfree: voidptr,
  opaque: voidptr,
  data_type: i32,
  adler: ulong,
  reserved: ulong,
}) {}
export interface z_stream_s {
  get next_in(): bigint;
  set next_in(value: Address | View | null);
  get total_in(): bigint;
  set total_in(value: bigint | number);
  get next_out(): bigint;
  set next_out(value: Address | View | null);
  get total_out(): bigint;
  set total_out(value: bigint | number);
  get state(): bigint;
  set state(value: Address | View | null);
  get zalloc(): bigint;
  set zalloc(value: Address | View | null);
  get zfree(): bigint;
  set zfree(value: Address | View | null);
  get opaque(): bigint;
  set opaque(value: Address | View | null);
  get adler(): bigint;
  set adler(value: bigint | number);
  get reserved(): bigint;
  set reserved(value: bigint | number);
}
export { z_stream_s as z_stream };
assertLayout(z_stream_s, {
  size: 112,
  align: 8,
  offsets: {
    next_in: 0,
    avail_in: 8,
    total_in: 16,
    next_out: 24,
    avail_out: 32,
    total_out: 40,
    msg: 48,
    state: 56,
    zalloc: 64,
    zfree: 72,
    opaque: 80,
    data_type: 88,
    adler: 96,
    reserved: 104,
  },
});
