import { createRequire } from "node:module";

/** A dependency that is loaded when it is first needed, since most runs never need it. */
export function lazy<Exports>(name: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= createRequire(import.meta.url)(name) as Exports);
}
