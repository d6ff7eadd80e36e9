import { Widget, type Parts } from "../parts.ts";

export function activate(parts: Parts, id: string) {
  using stack = new DisposableStack();
  const widget = new Widget(id);
  stack.adopt(parts.createStatusItem(), (each) => each.dispose());
  const onChange = () => widget.changes++;
  parts.editor.on("change", onChange);
  stack.defer(() => parts.editor.off("change", onChange));
  stack.adopt(parts.registerCommand(id), (each) => each.dispose());
  const owned = stack.move();
  return Object.assign(widget, { [Symbol.dispose]: () => owned.dispose() });
}
