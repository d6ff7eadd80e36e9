// A vendor's UART library. It allocates nothing: the caller supplies the storage, and the library
// keeps its address for the receive interrupt.
#include <stdint.h>

enum { UART_OK, UART_EAGAIN = -1, UART_EBADF = -2, UART_EBUSY = -3, UART_EINVAL = -4, UART_ENODEV = -5 };

// Private to uart.c. It must stay where it is from uart_open to uart_close.
struct uart {
  uint8_t *ring;
  uint32_t ring_size, oldest, unread, overruns, port, divisor;
};

// Takes a port. Received bytes go to `ring`, which must not move either.
int uart_open(struct uart *uart, uint32_t port, uint8_t *ring, uint32_t ring_size);
int uart_set_baud(struct uart *uart, uint32_t baud);
int uart_put(struct uart *uart, uint8_t byte);
// The oldest unread byte, or UART_EAGAIN.
int uart_get(struct uart *uart);
// How many bytes arrived while the ring was full.
int uart_overruns(struct uart *uart);
int uart_close(struct uart *uart);
