export function untransformed(name: string): never {
  throw new Error(
    `${name}() is a macro, and this file was not transformed. Add the plugin for your bundler ` +
      "(pin-init/vite, /esbuild, /webpack, …), or compile with ts-patch and " +
      '"plugins": [{ "transform": "pin-init/transformer", "transformProgram": true }], ' +
      "or run `pin-init expand --write` on the emitted JavaScript. " +
      "If you import it through a module of your own, name that module in the `sources` option.",
  );
}
