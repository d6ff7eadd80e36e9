import { err, from, ok, pinnedDrop, run, tryPinInit, type PinInit, type Result } from "pin-init";
import { addressOf, array, ffiInit, opaque, sizeOf, struct, u8, uninit } from "pin-init/memory";
import { firmware } from "./firmware.ts";

/** The port is open already, the hardware cannot make that baud rate, or there is no such port. */
export type SerialError = "EBUSY" | "EINVAL" | "ENODEV";

const ERRORS: Record<number, SerialError> = { [-3]: "EBUSY", [-4]: "EINVAL", [-5]: "ENODEV" };
const UART_EAGAIN = -1;

/** `struct uart`. One exists only if `uart_open` succeeded, so it can always be closed. */
class Uart extends opaque(28, 4) {
  protected [pinnedDrop](): void {
    orThrow(firmware.uart_close(addressOf(this)));
  }
}

const Ring = array(u8, 32);

/** An open serial port, with its baud rate set. There is no other kind. */
export class Serial extends struct({ uart: Uart, ring: Ring }) {
  static new(port: number, baud: number): PinInit<Serial, SerialError> {
    return tryPinInit(Serial, (self) => ({
      // WebAssembly would wrap or round these without a word.
      ...run(() => (port !== port >>> 0 ? err("ENODEV") : ok())),
      ...run(() => (baud !== baud >>> 0 ? err("EINVAL") : ok())),
      ring: from(uninit(Ring)),
      uart: from(
        ffiInit(Uart, (address: number) =>
          toResult(firmware.uart_open(address, port, addressOf(self, "ring"), sizeOf(Ring))),
        ),
      ),
      // If this fails, the rollback closes the port.
      ...run(() => toResult(firmware.uart_set_baud(addressOf(self.uart), baud))),
    }));
  }

  /** How many bytes were lost because they were not read in time. */
  get overruns(): number {
    return orThrow(firmware.uart_overruns(addressOf(this.uart)));
  }

  write(bytes: Uint8Array): void {
    for (const byte of bytes) orThrow(firmware.uart_put(addressOf(this.uart), byte));
  }

  /** Fills the start of `buffer` with what has arrived, and returns how many bytes that is. */
  read(buffer: Uint8Array): number {
    for (let count = 0; count < buffer.length; count++) {
      const byte = firmware.uart_get(addressOf(this.uart));
      if (byte === UART_EAGAIN) return count;
      buffer[count] = orThrow(byte);
    }
    return buffer.length;
  }
}

function toResult(status: number): Result<number, SerialError> {
  const error = ERRORS[status];
  return error ? err(error) : ok(orThrow(status));
}

function orThrow(status: number): number {
  if (status >= 0) return status;
  throw new Error(`The UART library returned ${status}: this is not a struct that it opened.`);
}
