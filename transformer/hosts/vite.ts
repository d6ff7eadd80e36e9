import { unplugin } from "./unplugin.js";

/** The plugin for Vite and Vitest. */
const vite: typeof unplugin.vite = unplugin.vite;
export default vite;
