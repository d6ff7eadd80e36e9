#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { formatDiagnostics } from "../diagnostics/format.js";
import { expand } from "../expand.js";

const { positionals } = parseArgs({ allowPositionals: true });
const [command, file] = positionals;
if (command === "expand" && file) {
  const source = readFileSync(file, "utf8");
  const { code, diagnostics } = expand(source, file);
  if (diagnostics.length === 0) process.stdout.write(code);
  else console.error(formatDiagnostics(diagnostics, source));
  process.exitCode = diagnostics.length === 0 ? 0 : 1;
} else {
  console.error("Usage: pin-init expand FILE");
  process.exitCode = 2;
}
