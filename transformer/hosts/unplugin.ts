import { createUnplugin, type UnpluginInstance } from "unplugin";
import { formatDiagnostics } from "../diagnostics/format.js";
import { expandText } from "../expand-text.js";
import { settingsOf, type Options } from "../options.js";

const SCRIPT = /\.[cm]?[jt]sx?(\?.*)?$/;

export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options) => {
  const settings = settingsOf(options);
  return {
    name: "pin-init",
    // Before TypeScript is stripped, which would take `using` and the declared fields with it.
    enforce: "pre",
    transform: {
      filter: { id: SCRIPT },
      handler(source, id) {
        const { code, map, diagnostics } = expandText(source, id.replace(/\?.*/, ""), settings);
        if (diagnostics.length > 0) throw new Error(formatDiagnostics(diagnostics, source));
        return map && { code, map };
      },
    },
  };
});
