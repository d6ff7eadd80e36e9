// A WebAssembly module with a memory of 16 pages and the simplest allocator:
//
//   (global $top (mut i32) (i32.const 16))
//   (func $malloc (param i32) (result i32)
//     global.get $top  global.get $top  local.get 0  i32.add  global.set $top)
//   (func $free (param i32)  local.get 0  global.set $top)

const I32 = 0x7f;
const sized = (bytes) => [bytes.length, ...bytes];
const section = (id, ...entries) => [id, ...sized([entries.length, ...entries.flat()])];
const exported = (name, kind, index) => [...sized([...Buffer.from(name)]), kind, index];
const body = (...code) => sized([0, ...code, 0x0b]);

const module = new WebAssembly.Module(
  Uint8Array.of(
    ...Buffer.from("\0asm\x01\0\0\0"),
    ...section(1, [0x60, 1, I32, 1, I32], [0x60, 1, I32, 0]),
    ...section(3, [0], [1]),
    ...section(5, [0, 16]),
    ...section(6, [I32, 1, 0x41, 16, 0x0b]),
    ...section(7, exported("memory", 2, 0), exported("malloc", 0, 0), exported("free", 0, 1)),
    ...section(10, body(0x23, 0, 0x23, 0, 0x20, 0, 0x6a, 0x24, 0), body(0x20, 0, 0x24, 0)),
  ),
);

export const bumpAllocator = () => new WebAssembly.Instance(module).exports;
