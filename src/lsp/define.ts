/** What a file in `handlers/` exports. `handlers/index.ts` lists the files, and the server does the rest. */
import type { ServerCapabilities } from "vscode-languageserver";
import type { Context } from "./context";
import type { Server } from "./server";

type Capability = ServerCapabilities | ((server: Server) => ServerCapabilities);

interface MessageOptions<Params, Result> {
  /** Several if the method has more than one spelling. */
  readonly method: string | readonly string[];
  /** Fields that are checked before `handle` runs; see `params.ts`. */
  readonly requires?: readonly string[];
  /** Merged into the reply to `initialize`. */
  readonly capability?: Capability;
  /** Starts in the order of the input. */
  handle(params: Params, ctx: Context): Result | Promise<Result>;
}

export interface MessageHandler {
  readonly kind: "request" | "notification";
  readonly methods: readonly string[];
  readonly requires: readonly string[];
  readonly capability?: Capability;
  handle(params: unknown, ctx: Context): unknown;
}

/** Something that follows the server's events rather than answers a message. */
export interface Service {
  readonly kind: "service";
  readonly capability?: Capability;
  /** Called once, right after the reply to `initialize`. */
  start(server: Server): void;
}

export type Handler = MessageHandler | Service;

export function defineRequest<Params, Result>(options: MessageOptions<Params, Result>): MessageHandler {
  return { kind: "request", methods: [options.method].flat(), requires: [], ...options };
}

export function defineNotification<Params>(options: MessageOptions<Params, void>): MessageHandler {
  return { ...defineRequest(options), kind: "notification" };
}

export function defineService(options: Omit<Service, "kind">): Service {
  return { kind: "service", ...options };
}

/** Holds a feature's state, one for each server: `const cacheOf = perServer(() => new Map())`. */
export function perServer<State>(create: (server: Server) => State): (server: Server) => State {
  const states = new WeakMap<Server, State>();
  return (server) => {
    if (!states.has(server)) states.set(server, create(server));
    return states.get(server)!;
  };
}
