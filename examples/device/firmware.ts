// Compiles the C files to WebAssembly, without a C library and so without an allocator.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** What uart.h declares and board.c defines. A variable is exported as its address. */
interface Firmware extends WebAssembly.Exports {
  memory: WebAssembly.Memory;
  console_storage: WebAssembly.Global;
  modem_storage: WebAssembly.Global;
  serial_size: WebAssembly.Global;
  uart_open(uart: number, port: number, ring: number, ringSize: number): number;
  uart_set_baud(uart: number, baud: number): number;
  uart_put(uart: number, byte: number): number;
  uart_get(uart: number): number;
  uart_overruns(uart: number): number;
  uart_close(uart: number): number;
}

function compile(): WebAssembly.Module {
  const flags = ["--target=wasm32", "-O2", "-ffreestanding", "-nostdlib", "-Wall", "-Werror"];
  const { status, stdout, stderr, error } = spawnSync(
    "clang",
    [...flags, "-Wl,--no-entry,--export-all", "uart.c", "board.c", "-o", "-"],
    { cwd: fileURLToPath(new URL(".", import.meta.url)) },
  );
  if (status === 0) return new WebAssembly.Module(stdout);
  throw new Error(
    `Cannot compile the firmware, which needs clang and lld.\n${String(error ?? stderr)}`,
  );
}

export const firmware = new WebAssembly.Instance(compile()).exports as Firmware;
