/// <reference lib="esnext.disposable" preserve="true" />
export { childProcess } from "./node/child-process.js";
export { tempDir, writeStream } from "./node/files.js";
export { listen } from "./node/listen.js";
export { listener } from "./node/listener.js";
export { shutdownSignal } from "./node/shutdown-signal.js";
export { worker } from "./node/worker.js";
