export { ListHead } from "./sync/list-head.js";
export { CMutex, type CMutexGuard } from "./sync/mutex.js";
