// The functions and constants of zlib.h that the example uses, for 64-bit Linux and macOS.
import koffi from "koffi";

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
