import type { PluginFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for Rollup.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: PluginFactory = unplugin.rollup;
export default pinInit;
