export function untransformed(name: string): never {
  throw new Error(
    `${name}() is a macro, and this file was not transformed. Add the entry for your tool ` +
      "(pin-init/vite, /esbuild, /webpack, /babel, pin-init/jest, node --import pin-init/register, …), " +
      'or compile with ts-patch and "plugins": [{ "transform": "pin-init/transformer", "transformProgram": true }], ' +
      "or run `pin-init expand --write` on the emitted JavaScript. " +
      "If you have just done so, the output is stale: delete it, with any .tsbuildinfo file and your tool's cache. " +
      "If you import the macro through a module of your own, name that module in the `sources` option.",
  );
}
