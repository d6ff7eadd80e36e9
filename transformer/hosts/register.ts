// `node --import pin-init/register main.ts`
import Module from "node:module";
import { load, resolve } from "./node/hooks.js";
import { catchOtherLoaders, patchRequire, patchResolve } from "./node/patch-require.js";

const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };

process.setSourceMapsEnabled(true);
if (registerHooks) {
  registerHooks({ resolve, load });
  patchResolve();
  catchOtherLoaders();
} else {
  // Node loads this file anew, in a thread of its own.
  Module.register("./node/hooks.js", import.meta.url);
  patchRequire();
}
