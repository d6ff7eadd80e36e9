import { spawnSync } from "node:child_process";
import { Failure } from "../cli/failure.js";

/** What to compile, and for which platform. */
export interface Unit {
  readonly headers: readonly string[];
  readonly triple: string;
  readonly flags: readonly string[];
}

/** The headers do not compile. The message is clang's. */
export class CompileError extends Error {}

const INSTALL = `Install it, or set CLANG to its path:
  Debian, Ubuntu  apt install clang (for wasm32 with libc's headers, wasi-libc too)
  Fedora          dnf install clang
  macOS           xcode-select --install, or brew install llvm
  Windows         winget install LLVM.LLVM`;

/** Compiles `source` after the headers, and gives LLVM's text with every type described in it. */
export function compile({ headers, triple, flags }: Unit, source: string): string {
  const program = process.env.CLANG || "clang";
  const args = [
    `--target=${triple}`,
    ...flags,
    ...headers.flatMap((header) => ["-include", header]),
    // After the user's flags, which must not undo them.
    ..."-g -fno-eliminate-unused-debug-types -O0 -w -S -emit-llvm -o - -x c -".split(" "),
  ];
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    input: source,
    encoding: "latin1",
    maxBuffer: 2 ** 29,
  });
  // One that stops at a bad flag has not read its input, which is an EPIPE here.
  if (error && status === null) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    const reason = isMissing ? `found no ${program}` : `cannot run ${program} (${error.message})`;
    throw new Failure(`bindgen lets clang read the header, but ${reason}. ${INSTALL}`);
  }
  if (status === 0) return stdout;
  throw new CompileError(Buffer.from(stderr, "latin1").toString().trimEnd());
}

/** The alignment of each C expression's type. `names` are the identifiers in those expressions. */
export function alignmentsOf(
  unit: Unit,
  expressions: readonly string[],
  names: ReadonlySet<string>,
): number[] {
  // A header may define a macro with the name of a member, as <signal.h> does with si_pid.
  const lines = [...names].filter((name) => name !== "defined").map((name) => `#undef ${name}`);
  expressions.forEach((expression, index) => {
    lines.push(`int __pin_init_${index} = _Alignof(__typeof__(${expression}));`);
  });
  const output = compile(unit, Buffer.from(`${lines.join("\n")}\n`).toString("latin1"));
  const found = new Map<number, number>();
  for (const [, index, value] of output.matchAll(/^@__pin_init_(\d+) = .*? i32 (\d+)/gm)) {
    found.set(Number(index), Number(value));
  }
  if (found.size === expressions.length) return expressions.map((_, index) => found.get(index)!);
  throw new Failure("clang gave no alignments. Check the flags after --.");
}
