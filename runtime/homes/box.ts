import type { InPlaceInit } from "../types/home.js";
import { home } from "./home.js";

/**
 * The home for a value that outlives the current scope. Whoever holds the value disposes it.
 *
 * @example
 * const counter = Box.pinInit(CMutex.new(0));
 * counter[Symbol.dispose]();
 */
export const Box: InPlaceInit = /* @__PURE__ */ home();
