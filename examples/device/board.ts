// A home for each static variable of board.c.
import { place } from "pin-init/memory";
import { firmware } from "./firmware.ts";

export const consoleStorage = place(firmware.memory, firmware.console_storage.value as number);
export const modemStorage = place(firmware.memory, firmware.modem_storage.value as number);
