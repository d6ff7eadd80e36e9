import { describe } from "vitest";
import { nodeRelease } from "../../scripts/node-releases.js";
import { testRegister } from "../hosts/support/register.js";

describe.each([22, 24])("Node %i", (major) => {
  testRegister(nodeRelease(major), major);
});
