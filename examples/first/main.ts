import { PinData, from, pinInit, pinnedDrop, stackPinInit, type PinInit } from "pin-init";

function open(name: string): Disposable {
  if (name === "") throw new Error("a database needs a name");
  console.log(`  open ${name}`);
  return { [Symbol.dispose]: () => console.log(`  close ${name}`) };
}

class App extends PinData<{
  readonly log: Disposable;
  readonly cache: Disposable;
  readonly database: Disposable;
  requests: number;
}> {
  static new(database: string): PinInit<App> {
    return pinInit(App, {
      log: from(open("log")),
      cache: from(open("cache")),
      database: from(open(database)),
      requests: 0,
    });
  }

  protected [pinnedDrop](): void {
    console.log(`  served ${this.requests} request`);
  }
}

console.log("Success:");
{
  using app = stackPinInit(App.new("users.db"));
  app.requests++;
}

console.log("Rollback:");
try {
  using app = stackPinInit(App.new(""));
  app.requests++;
} catch (error) {
  console.log(`  caught: ${(error as Error).message}`);
}
