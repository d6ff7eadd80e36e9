import { createServer } from "node:http";
import { assemble } from "pin-init";
import { listen } from "pin-init/node";
import type { Module } from "../parts.ts";

export const bootstrap = (modules: Module[], port: number) =>
  assemble(async (owner) => {
    for (const module of modules) await owner.own(module.init(), () => module.destroy());
    const http = await owner.own(listen(createServer(), { port, host: "127.0.0.1" }));
    return { http, close: owner[Symbol.asyncDispose] };
  });
