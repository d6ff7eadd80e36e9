// The least that each bundler accepts as a plugin. Naming the bundlers' own types would tie users
// to one version of each, and make the declarations need packages that they have not installed.
import type { Options } from "../settings/options.js";

export type PluginFactory<Hooks = unknown> = (options?: Options) => { name: string } & Hooks;
export type SetupFactory = PluginFactory<{ setup(build: any): void | Promise<void> }>;
export type ApplyFactory = (options?: Options) => { apply(compiler: any): void };
