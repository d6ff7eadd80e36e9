import { settingsOf, type Options } from "../settings/options.js";
import { composeMaps } from "../emit/source-maps.js";
import { transform } from "./transform.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly rootContext?: string;
  getOptions(): Options;
  addDependency?(fileName: string): void;
  callback(error: null, code: string, map?: object | string): void;
}

/**
 * A webpack-style loader, for tools that take no plugin. It leaves types in place.
 *
 * @example
 * { test: /\.[cm]?[jt]sx?$/, enforce: "pre", loader: "pin-init/loader" }
 */
export default function loader(this: LoaderContext, source: string, map?: object | string): void {
  const settings = settingsOf(this.getOptions(), this.rootContext);
  const expanded = transform(source, this.resourcePath, settings, (name) =>
    this.addDependency?.(name),
  );
  if (!expanded) return this.callback(null, source, map);
  this.callback(null, expanded.code, map ? composeMaps(expanded.map, map) : expanded.map);
}
