import { open, type FileHandle } from "node:fs/promises";
import { AsyncPinData, asyncPinInit, from, pinnedDrop, run, type AsyncPinInit } from "pin-init";

export class Log extends AsyncPinData<{ readonly file: FileHandle }> {
  static new(path: string): AsyncPinInit<Log> {
    return asyncPinInit(Log, (self) => ({
      file: from(open(path, "a")),
      ...run(() => self.write("log opened")),
    }));
  }

  async write(line: string): Promise<void> {
    await this.file.appendFile(`${line}\n`);
  }

  // The destructor runs before the fields are dropped, so the file is still open.
  protected [pinnedDrop](): Promise<void> {
    return this.write("log closed");
  }
}
