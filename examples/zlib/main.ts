import { inflateSync } from "node:zlib";
import { nativeHeap } from "pin-init/koffi";
import { Deflater } from "./deflater.js";

const heap = nativeHeap();
const text = "An initializer is a lazy recipe. ".repeat(3000);

// Leaving the scope calls deflateEnd, and then frees the block.
using deflater = heap.tryPinInit(Deflater.new(9)).unwrap();
const compressed = Buffer.concat([...deflater.compress(Buffer.from(text))]);
console.log(`${deflater.stream.total_in} bytes in, ${deflater.stream.total_out} bytes out`);
console.log(`node:zlib reads it back: ${inflateSync(compressed).toString() === text}`);

using refused = heap.tryPinInit(Deflater.new(99));
if (!refused.ok) console.log(`level 99: ${refused.error.message}`);
