import type { ApplyFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for Rspack.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: ApplyFactory = unplugin.rspack;
export default pinInit;
