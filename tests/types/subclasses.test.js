import { expect, test } from "vitest";
import { outputs } from "../support/outputs.js";
import { compilers, linkedProject, node } from "../support/project.js";
import { compile } from "./compile.js";

const files = {
  "animal.ts": `import { PinData, from, pinInit } from "pin-init";
    export const part = (name: string) => ({ [Symbol.dispose]: () => console.log(name) });
    export class Animal extends PinData<{ readonly collar: Disposable }> {
      static plain() { return pinInit(Animal, { collar: from(part("plain")) }); }
    }`,
  "dog.ts": `import { pinData } from "pin-init";
    import { Animal } from "./animal.js";
    export class Dog extends pinData(Animal)<{ name: string }> {}`,
  "main.ts": `import { Box, asyncPinData, asyncPinInit, from, pinInit } from "pin-init";
    import { Animal, part } from "./animal.js";
    import { Dog } from "./dog.js";
    class Robot extends asyncPinData(Dog)<{ readonly battery: Disposable }> {}
    using _plain = Box.pinInit(Animal.plain());
    using dog = Box.pinInit(pinInit(Dog, { collar: from(part("dog")), name: "Rex" }));
    await using robot = await Box.asyncPinInit(
      asyncPinInit(Robot, { collar: from(part("collar")), name: "K", battery: from(part("battery")) }),
    );
    console.log(dog.name, robot.name, robot instanceof Animal);`,
};

test("subclasses in other files add fields", async () => {
  const compiled = await compile(compilers[7], files, { noEmit: false, outDir: "out" });
  expect(compiled).toMatchObject({ output: "", status: 0 });
  const expanded = Object.entries(files).map(([name, code]) => [
    name.replace(".ts", ".js"),
    outputs.text(code, name),
  ]);
  const { output } = await node(["main.js"], linkedProject(Object.fromEntries(expanded)));
  expect(output).toBe("Rex K true\nbattery\ncollar\ndog\nplain\n");
});
