// What one mention of a resource does with it.
import type TS from "typescript";
import { accessOn, callOf, outermost } from "../syntax/wrappers.js";
import { symbolProperty, type Typed } from "./typed.js";

/** Names of methods and functions that may end a resource's life. */
export const ENDS =
  /^(close|destroy|dispose|terminate|unsubscribe|end|stop|kill|quit|shut[dD]own|abort|cancel|disconnect|release|clear|free|unref|cleanup|teardown)/;

// A Node stream destroys itself when one of these is done with it.
const DRAINS = /^(toArray|forEach|reduce|some|every|find|iterator|compose)$/;

/** Whether `node` only has a member read or called, which neither closes it nor hands it on. */
export function isMereUse(typed: Typed, node: TS.Node): boolean {
  const { ts, checker } = typed;
  const parent = outermost(typed, node).parent;
  if (ts.isAwaitExpression(parent))
    return ts.isExpressionStatement(parent.parent) || isMereUse(typed, parent);
  const access = accessOn(typed, node);
  if (access?.name === undefined || ENDS.test(access.name)) return false;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  if (DRAINS.test(access.name) && symbolProperty(type, "asyncIterator")) return false;
  const isContainer = !!(symbolProperty(type, "iterator") ?? type.getProperty("then"));
  if (isContainer) return /^(length|size|has|includes)$/.test(access.name);
  // `parts.disk.close()` and `socket.on(…).close()` go on to close something.
  const result = callOf(typed, access.node) ?? access.node;
  return !accessOn(typed, result) || isMereUse(typed, result);
}
