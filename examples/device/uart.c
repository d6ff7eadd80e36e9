// The hardware is simulated: two ports, with a cable between them.
#include "uart.h"

enum { PORTS = 2, MAX_BAUD = 115200 };

static struct uart *open_ports[PORTS];

// False for a copy of an open struct, since the interrupt would go on writing to the original.
static int is_open(const struct uart *uart) {
  return uart->port < PORTS && open_ports[uart->port] == uart;
}

static void receive_interrupt(struct uart *uart, uint8_t byte) {
  if (uart->unread == uart->ring_size) uart->overruns++;
  else uart->ring[(uart->oldest + uart->unread++) % uart->ring_size] = byte;
}

int uart_open(struct uart *uart, uint32_t port, uint8_t *ring, uint32_t ring_size) {
  if (port >= PORTS) return UART_ENODEV;
  if (open_ports[port]) return UART_EBUSY;
  *uart = (struct uart){.ring = ring, .ring_size = ring_size, .port = port};
  open_ports[port] = uart;
  return UART_OK;
}

int uart_set_baud(struct uart *uart, uint32_t baud) {
  if (!is_open(uart)) return UART_EBADF;
  if (baud == 0 || MAX_BAUD % baud != 0) return UART_EINVAL;
  uart->divisor = MAX_BAUD / baud;
  return UART_OK;
}

int uart_put(struct uart *uart, uint8_t byte) {
  if (!is_open(uart)) return UART_EBADF;
  struct uart *peer = open_ports[1 - uart->port];
  if (peer && peer->divisor == uart->divisor) receive_interrupt(peer, byte);
  return UART_OK;
}

int uart_get(struct uart *uart) {
  if (!is_open(uart)) return UART_EBADF;
  if (uart->unread == 0) return UART_EAGAIN;
  uint8_t byte = uart->ring[uart->oldest];
  uart->oldest = (uart->oldest + 1) % uart->ring_size;
  uart->unread--;
  return byte;
}

int uart_overruns(struct uart *uart) {
  return is_open(uart) ? (int)uart->overruns : UART_EBADF;
}

int uart_close(struct uart *uart) {
  if (!is_open(uart)) return UART_EBADF;
  open_ports[uart->port] = 0;
  return UART_OK;
}
