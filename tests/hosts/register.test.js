import { testRegister } from "./support/register.js";

testRegister(process.execPath, Number.parseInt(process.versions.node));
