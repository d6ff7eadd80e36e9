import type { PluginFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for Rolldown.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: PluginFactory = unplugin.rolldown;
export default pinInit;
