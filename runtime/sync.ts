export { ListHead } from "./sync/list-head.js";
export { CMutex, type CMutexGuard } from "./sync/mutex.js";
export { SharedMutex, type SharedMutexGuard, type SharedMutexLayout } from "./sync/shared-mutex.js";
