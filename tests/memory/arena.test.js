import fc from "fast-check";
import { initZeroed } from "pin-init";
import { AllocError, addressOf, arena, array, bytesOf, opaque, u8 } from "pin-init/memory";
import { expect, test } from "vitest";

const SIZE = 256;

const steps = fc.array(
  fc.oneof(
    fc.record({ align: fc.constantFrom(1, 2, 8, 32), count: fc.nat(5) }),
    fc.record({ free: fc.nat() }),
  ),
  { maxLength: 80, size: "max" },
);

test("an arena's values are aligned and apart, and all its space comes back", () => {
  let refusals = 0;
  const property = fc.property(steps, (script) => {
    const heap = arena(SIZE);
    const live = [];
    const release = ({ value, mark }) => {
      expect(bytesOf(value).every((byte) => byte === mark)).toBe(true);
      value[Symbol.dispose]();
    };
    script.forEach(({ align, count, free }, step) => {
      if (free !== undefined) return live.splice(free % live.length, 1).forEach(release);
      let value;
      try {
        value = heap.init(initZeroed(opaque(align * count, align)));
      } catch (error) {
        expect(error).toBeInstanceOf(AllocError);
        return void refusals++;
      }
      expect(addressOf(value) % align).toBe(0);
      bytesOf(value).fill(step + 1);
      live.push({ value, mark: step + 1 });
    });
    live.forEach(release);
    expect(addressOf(heap.init(initZeroed(array(u8, SIZE))))).toBe(0);
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
  expect(refusals).toBeGreaterThan(0);
});
