import path from "node:path";
import type TS from "typescript";
import type { Settings } from "../settings/options.js";
import { ask } from "../source/inputs.js";
import { manifestFor } from "../source/manifest.js";
import type { Scopes } from "../syntax/scopes.js";
import type { Tree } from "../syntax/tree.js";
import { unwrap } from "../syntax/wrappers.js";
import { originOf } from "./barrels.js";
import { followImports, type Link } from "./imports.js";
import { PACKAGES, internalModuleOf, isOurModule, packageOf, type Package } from "./modules.js";

export interface References {
  /** Each expression that means one of our exports, with that export's name. */
  readonly exports: ReadonlyMap<TS.Node, string>;
  /** Whether the file holds the output of an earlier expansion. */
  readonly expandedBefore: boolean;
  /** Whether the file imports one of our entries or one of the `sources`. */
  readonly importsUs: boolean;
  /** Where one of those modules goes, as a whole, out of sight. */
  readonly escapes: ReadonlyMap<TS.Node, Link>;
  /** Whether the file loads a module whose name only the running program knows. */
  readonly loadsUnknown: boolean;
  /** Which of our exports such a module has under `key`. */
  exportUnder(specifier: string, key: string): string | undefined;
  /** The package that expanded code imports. */
  runtimePackage(): Package;
}

/** A file with its names resolved: what `parse`, `check` and `lower` read. */
export interface Module extends Tree, Scopes, References {
  readonly settings: Settings;
}

/** The export that `expression` means, if it is ours. */
export function exportOf(module: Module, expression: TS.Expression): string | undefined {
  return module.exports.get(unwrap(module, expression));
}

export function findReferences(tree: Tree, scopes: Scopes, settings: Settings): References {
  const fileName = path.resolve(settings.root, tree.file.fileName);
  const imported = new Set<string>();
  let expandedBefore = false;
  const isOurs = (specifier: string): boolean => isOurModule(specifier, fileName, settings);

  function trace(link: Link): Link | undefined {
    const { specifier, name } = link;
    if (name === undefined) {
      expandedBefore ||= PACKAGES.some((each) => specifier === internalModuleOf(each));
      if (!isOurs(specifier)) return undefined;
      imported.add(specifier);
      return link;
    }
    const origin = originOf(tree.ts, link, fileName);
    if (origin === "own") return undefined;
    if (origin && (packageOf(origin.specifier) || origin.name === undefined)) return origin;
    // What cannot be traced is taken at its last name, as `sources` promises.
    return isOurs(specifier) ? { specifier, name: origin?.name ?? name } : undefined;
  }

  const { members, escapes, loadsUnknown } = followImports(tree, scopes, trace);
  const named = [...members].filter(([node]) => !escapes.has(node));

  function runtimePackage(): Package {
    const used = new Set([...members.values()].map(({ specifier }) => packageOf(specifier)));
    if (used.has("pin-init-runtime")) {
      if ([...imported].some((each) => packageOf(each) === "pin-init-runtime"))
        return "pin-init-runtime";
      // The barrel may be another package, whose dependencies this file cannot import.
      const isInstalled = (name: Package): boolean => !!ask("resolve", name, fileName);
      return isInstalled("pin-init-runtime") || !isInstalled("pin-init")
        ? "pin-init-runtime"
        : "pin-init";
    }
    if (used.has("pin-init")) return "pin-init";
    const { dependencies, peerDependencies } = manifestFor(fileName);
    const needed = { ...dependencies, ...peerDependencies };
    return "pin-init-runtime" in needed ? "pin-init-runtime" : "pin-init";
  }

  return {
    exports: new Map(named.map(([node, { name }]) => [node, name])),
    expandedBefore,
    importsUs: imported.size > 0,
    escapes: new Map([...escapes].filter(([, { specifier }]) => isOurs(specifier))),
    loadsUnknown,
    exportUnder: (specifier, name) => trace({ specifier, name })?.name,
    runtimePackage,
  };
}
