import type { ApplyFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/**
 * The plugin for webpack.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: ApplyFactory = unplugin.webpack;
export default pinInit;
