import { withoutByteOrderMark } from "../source/decode.js";
import { expandText } from "../pipeline/expand-text.js";
import type { Settings } from "../settings/options.js";
import { readSource, refuseIfDamaged } from "./read-source.js";
import { reportErrors } from "./report.js";

/** `pin-init expand FILE` */
export function show(fileName: string, settings: Settings): number {
  const file = readSource(fileName);
  refuseIfDamaged(fileName, file);
  const { code, diagnostics } = expandText(file.text, fileName, settings);
  if (diagnostics.length > 0) {
    return reportErrors(diagnostics.map((diagnostic) => ({ diagnostic, source: file.text })));
  }
  process.stdout.write(withoutByteOrderMark(code));
  return 0;
}
