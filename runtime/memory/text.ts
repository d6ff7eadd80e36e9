// C's strings: UTF-8 that ends at a NUL.

// A NUL would end the string early, and half a surrogate pair has no UTF-8.
const UNSTORABLE = /[\p{Cs}\0]/u; // oxlint-disable-line no-control-regex

// Made on first use, because an audio worklet has neither.
let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export function isStorable(text: string): boolean {
  return !UNSTORABLE.test(text);
}

export function encode(text: string): Uint8Array {
  return (encoder ??= new TextEncoder()).encode(text);
}

export function decode(bytes: Uint8Array, start: number, end: number): string {
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  // A copy, because browsers do not decode shared memory.
  return decoder.decode(bytes.slice(start, end));
}
