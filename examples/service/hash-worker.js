import { createHash } from "node:crypto";
import { parentPort } from "node:worker_threads";

parentPort.on("message", ({ text, reply }) => {
  reply.postMessage(createHash("sha256").update(text).digest("hex"));
});
