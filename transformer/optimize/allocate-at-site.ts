import type { Context, Shape } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import type { Plan } from "../parse/plan.js";

/**
 * Constructs the object in the expansion, where the engine can inline the constructor. Only for a
 * class seen to extend `PinData` or `AsyncPinData`, since the runtime's check of the class is skipped.
 */
export function allocateAtSite({ names }: Context, plan: Plan, shape: Shape): Shape {
  const kind = plan.declared?.kind;
  if (kind !== "sync" && kind !== "async") return shape;
  const [type, guard, slot] = [names("type"), names("guard"), names("slot")];
  return {
    ...shape,
    helper: `${shape.helper}Known`,
    parameters: `${type}, ${guard}`,
    prologue: [
      `const ${slot} = ${guard}.slot ?? new ${type}(${guard})`,
      `${slot}[${names(RUNTIME)}.guardKey](${guard})`,
      ...shape.prologue,
    ],
  };
}
