export function isOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message);
}

/** What `action` returns, or `undefined` if it overflows the stack. */
export function unlessTooDeep<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (isOverflow(error)) return undefined;
    throw error;
  }
}
