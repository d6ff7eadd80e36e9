import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Compiles a C file with clang and wasi-libc, and gives the exports of a new instance. */
export function instantiate<Exports>(source: URL): Exports {
  const flags = ["--target=wasm32-wasi", "-O2", "-mexec-model=reactor"];
  const exported = "-Wl,--export=malloc,--export=free";
  const binary = execFileSync("clang", [...flags, exported, fileURLToPath(source), "-o", "-"]);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  (exports._initialize as () => void)();
  return exports as Exports;
}
