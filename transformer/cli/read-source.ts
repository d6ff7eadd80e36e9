import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { decode, isUtf16 } from "../source/decode.js";
import { Failure, onFile } from "./failure.js";

export interface SourceText {
  /** A byte-order mark stays, as U+FEFF. */
  readonly text: string;
  /** The first line with bytes that are not UTF-8, and that `text` has lost. */
  readonly damagedLine: number | undefined;
}

/** Decodes a file as `tsc` does: as UTF-16 after its byte-order mark, and otherwise as UTF-8. */
export function readSource(fileName: string): SourceText {
  const bytes = onFile("read", fileName, () => readFileSync(fileName));
  const start = bytes.toString("hex", 0, 4);
  if (/^(00|..00|fffe0000)/.test(start)) {
    throw new Failure(
      `${fileName} is UTF-32, UTF-16 with no byte-order mark, or not text. Save it as UTF-8.`,
    );
  }
  const text = decode(bytes);
  if (isUtf16(bytes) || isUtf8(bytes)) return { text, damagedLine: undefined };
  const lines = bytes.toString("latin1").split("\n");
  return { text, damagedLine: lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1 };
}

/** For text that is written out again, where a lost character would go unnoticed. */
export function refuseIfDamaged(fileName: string, { damagedLine }: SourceText): void {
  if (damagedLine === undefined) return;
  throw new Failure(`${fileName}:${damagedLine} has bytes that are not UTF-8. Save it as UTF-8.`);
}
