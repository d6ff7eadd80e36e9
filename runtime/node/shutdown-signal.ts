import { abortError } from "../async/run.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * A signal that aborts on SIGINT or SIGTERM. It listens until then, or until it is disposed, so a
 * second Ctrl-C ends the process as usual.
 *
 * @example
 * const signal = shutdownSignal();
 * await using app = await start(8080, signal);
 * await once(signal, "abort");
 */
export function shutdownSignal(): AbortSignal & Disposable {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, abort));
  function abort(name: string): void {
    stopListening();
    controller.abort(abortError(`The process got ${name}.`));
  }
  for (const name of SIGNALS) process.on(name, abort);
  return Object.assign(controller.signal, { [Symbol.dispose]: stopListening });
}
