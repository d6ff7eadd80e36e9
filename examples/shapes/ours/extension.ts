import { assembleSync } from "pin-init";
import { listener } from "pin-init/node";
import { Widget, type Parts } from "../parts.ts";

export const activate = (parts: Parts, id: string) =>
  assembleSync(({ own }) => {
    const widget = new Widget(id);
    own(parts.createStatusItem(), (each) => each.dispose());
    own(listener(parts.editor, "change", () => widget.changes++));
    own(parts.registerCommand(id), (each) => each.dispose());
    return widget;
  });
