import type { SetupFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for esbuild and tsup.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: SetupFactory = unplugin.esbuild;
export default pinInit;
