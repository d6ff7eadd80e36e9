#!/usr/bin/env node
import { runCommand } from "./command.js";
import { Failure } from "./failure.js";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  process.exitCode = runCommand(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof Failure ? `pin-init: ${error.message}` : error);
  process.exitCode = 2;
}
