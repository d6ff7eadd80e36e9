import { packagesOf } from "../hosts/support/packed.js";
import { testTspc } from "../hosts/support/tspc.js";

testTspc("5.9", {
  typescript: packagesOf(".", "typescript-5")["typescript-5"],
  "ts-patch": packagesOf("tests/system", "ts-patch")["ts-patch"],
});
