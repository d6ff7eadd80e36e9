/** The data that a driver keeps inside the block layer's objects. */
export interface DriverData {
  /** One for each request of a tag set. It is reused from one I/O to the next. */
  request: unknown;
  /** One for each disk. */
  queue: unknown;
  /** One for each hardware queue of each disk. */
  hctx: unknown;
}
