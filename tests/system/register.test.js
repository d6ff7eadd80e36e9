import path from "node:path";
import { describe } from "vitest";
import { testRegister } from "../hosts/support/register.js";

describe.each([22, 24])("Node %i", (major) => {
  testRegister(path.join(import.meta.dirname, `node_modules/node-${major}/bin/node`), major);
});
