import type { PluginFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: PluginFactory = unplugin.vite;
export default pinInit;
