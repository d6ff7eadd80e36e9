// What the six shapes are made of, each after the library that it stands for.
import type { EventEmitter } from "node:events";
import type { Server } from "node:http";

export interface Closable {
  close(): Promise<void>;
}

export interface Plugin {
  buildStart(): Promise<void>;
  buildEnd(): Promise<void>;
}

export interface Container {
  ready(): Promise<void>;
  stop(): Promise<void>;
}

export interface Redis {
  quit(): Promise<void>;
  disconnect(): void;
}

export interface Module {
  init(): Promise<void>;
  destroy(): Promise<void>;
}

export interface Parts {
  watch(root: string): Closable;
  webSockets(server: Server): Closable;
  connectDevTools(profile: string, signal: AbortSignal): Promise<Closable>;
  createNetwork(): Promise<{ remove(): Promise<void> }>;
  startContainer(image: string): Promise<Container>;
  createStatusItem(): { dispose(): void };
  registerCommand(id: string): { dispose(): void };
  connectRedis(name: string): Promise<Redis>;
  readonly editor: EventEmitter;
}

/** A base class with constructor arguments. */
export class Widget {
  readonly id: string;
  changes = 0;

  constructor(id: string) {
    this.id = id;
  }
}
