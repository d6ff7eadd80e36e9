// The board's static storage. `Serial` in serial.ts has the same layout.
#include "uart.h"

struct serial {
  struct uart uart;
  uint8_t ring[32];
};

struct serial console_storage, modem_storage;

const uint32_t serial_size = sizeof(struct serial);
