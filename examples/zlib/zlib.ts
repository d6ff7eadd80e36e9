// The part of zlib.h that the example uses, for 64-bit Linux and macOS.
import koffi from "koffi";
import { i32, ptr64, struct, u32, u64 } from "pin-init/memory";

// Without `deep`, the library's calls to itself would land in the zlib that is built into Node.
const zlib = koffi.load(process.platform === "darwin" ? "libz.dylib" : "libz.so.1", { deep: true });

export const zlibVersion = zlib.func("const char *zlibVersion()");
export const deflateInit_ = zlib.func("int deflateInit_(void *, int, const char *, int)");
export const deflate = zlib.func("int deflate(void *, int)");
export const deflateEnd = zlib.func("int deflateEnd(void *)");

export const Z_OK = 0;
export const Z_STREAM_END = 1;
export const Z_STREAM_ERROR = -2;
export const Z_NO_FLUSH = 0;
export const Z_FINISH = 4;

export const z_stream = struct({
  next_in: ptr64,
  avail_in: u32,
  total_in: u64,
  next_out: ptr64,
  avail_out: u32,
  total_out: u64,
  msg: ptr64,
  state: ptr64,
  zalloc: ptr64,
  zfree: ptr64,
  opaque: ptr64,
  data_type: i32,
  adler: u64,
  reserved: u64,
});
