// `node --import pin-init/register main.ts`
import Module from "node:module";
import { IS_DENO, load, resolve } from "./node/hooks.js";
import {
  catchOtherLoaders,
  listExtensions,
  patchRequire,
  patchResolve,
} from "./node/patch-require.js";

const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };

process.setSourceMapsEnabled(true);
if (registerHooks) {
  registerHooks({ resolve, load });
  patchResolve();
  // Deno picks a loader by rules of its own.
  if (!IS_DENO) listExtensions();
  catchOtherLoaders();
} else {
  // Node loads this file anew, in a thread of its own.
  Module.register("./node/hooks.js", import.meta.url);
  patchRequire();
}
