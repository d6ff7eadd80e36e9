import { packagesOf } from "./support/packed.js";
import { testTspc } from "./support/tspc.js";

testTspc("6", packagesOf(".", "typescript", "ts-patch"));
