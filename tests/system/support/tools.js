import path from "node:path";
import { nodeRelease } from "../../../scripts/node-releases.js";
import { packagesOf } from "../../hosts/support/packed.js";

export const installed = (...names) => packagesOf("tests/system", ...names);

/** A file of an installed package. Several packages claim the same name in `.bin`. */
export const fileOf = (name) => path.join(import.meta.dirname, "../node_modules", name);

/** For tools that no longer run on Node 20. */
export const NODE_24 = nodeRelease(24);
