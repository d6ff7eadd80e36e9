import { consoleStorage, modemStorage } from "./board.ts";
import { Serial } from "./serial.ts";

using terminal = consoleStorage.tryPinInit(Serial.new(0, 9600)).unwrap();

for (const [port, baud] of [
  [0, 9600],
  [1, 12_345],
  [1, 9600],
] as const) {
  using modem = modemStorage.tryPinInit(Serial.new(port, baud));
  if (!modem.ok) {
    console.log(`port ${port} at ${baud} baud: ${modem.error}`);
    continue;
  }
  terminal.write(Buffer.from("ATZ"));
  const buffer = Buffer.alloc(16);
  const received = buffer.toString("ascii", 0, modem.value.read(buffer));
  console.log(`port ${port} at ${baud} baud: received ${received}`);
}
