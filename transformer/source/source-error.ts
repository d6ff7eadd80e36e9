/** An error in the user's code. It has no stack trace, since our frames would bury the message. */
export function sourceError(message: string): Error {
  return Object.assign(new Error(message), { stack: `Error: ${message}` });
}
