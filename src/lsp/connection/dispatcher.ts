/**
 * The protocol's life cycle, and the routing of messages to their handlers.
 *
 * Invariant: handlers start in the order of the input, and every request that arrived is answered before an
 * orderly end, so a file of requests on standard input works like an editor.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { type CancellationToken, ErrorCodes, type MessageConnection, ResponseError } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver";
import { Cancelled } from "../../base/cancellation";
import { VERSION } from "../../base/installation";
import { log } from "../../base/log";
import { Context } from "../context";
import type { Handler, MessageHandler } from "../define";
import { logFailure } from "./logging";
import { checkParams, invalidParams } from "./params";
import type { Server } from "../server";
import { END_OF_INPUT } from "./transport";

const REQUEST_CANCELLED = -32800;

export interface Lifetime {
  createServer(params: lsp.InitializeParams): Server;
  exit(code: number): void;
}

export class Dispatcher {
  private server: Server | undefined;
  private state: "running" | "shutDown" | "exiting" = "running";
  private readonly byMethod = new Map<string, MessageHandler>();
  private readonly unanswered = new Set<Promise<unknown>>();
  /** Until the settings files are read, messages queue here rather than see the wrong settings. */
  private starting: Promise<void> | undefined;

  constructor(
    connection: MessageConnection,
    private readonly handlers: readonly Handler[],
    private readonly lifetime: Lifetime,
  ) {
    for (const handler of handlers) {
      if (handler.kind === "service") continue;
      for (const method of handler.methods) {
        if (this.byMethod.has(method)) throw new Error(`${method} has two handlers`);
        this.byMethod.set(method, handler);
      }
    }
    connection.onRequest((method, params, token) => this.inTurn(() => this.request(method, params, token)));
    connection.onNotification((method, params) => this.inTurn(() => this.notification(method, params)));
  }

  private inTurn<T>(handle: () => Promise<T>): Promise<T> {
    return this.starting ? this.starting.then(handle) : handle();
  }

  private async request(method: string, params: unknown, token: CancellationToken): Promise<unknown> {
    if (this.state !== "running") throw new ResponseError(ErrorCodes.InvalidRequest, "The server is shutting down.");
    if (method === "initialize") return this.initialize(params);
    if (!this.server) throw new ResponseError(ErrorCodes.ServerNotInitialized, "Send `initialize` first.");
    if (method === "shutdown") {
      this.state = "shutDown";
      return this.track(this.finishWork());
    }
    const handler = this.byMethod.get(method);
    if (handler?.kind !== "request")
      throw new ResponseError(ErrorCodes.MethodNotFound, `Unknown method \`${method}\`.`);
    return this.track(answer(this.server, handler, method, params, token));
  }

  private async notification(method: string, params: unknown): Promise<void> {
    if (method === "exit" || method === END_OF_INPUT) return this.exit(method === "exit" && this.state === "running");
    const handler = this.byMethod.get(method);
    if (!this.server || this.state !== "running" || handler?.kind !== "notification") {
      return log.debug(`ignored the notification ${method}`);
    }
    try {
      checkParams(params, handler.requires);
      await handler.handle(params ?? {}, new Context(this.server));
    } catch (error) {
      if (error instanceof ResponseError) log.warn(`ignored ${method}: ${error.message}`);
      else if (!(error instanceof Cancelled)) logFailure(method, error);
    }
  }

  private initialize(params: unknown): lsp.InitializeResult {
    if (this.server) throw new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialised.");
    if (typeof params !== "object" || params === null) throw invalidParams("`initialize` needs its parameters.");
    const server = (this.server = this.lifetime.createServer(params as lsp.InitializeParams));
    const capabilities = { positionEncoding: server.client.encoding };
    for (const { capability } of this.handlers) {
      if (capability) mergeInto(capabilities, typeof capability === "function" ? capability(server) : capability);
    }
    this.starting = this.start(server);
    return { capabilities, serverInfo: { name: "ferrolens", version: VERSION } };
  }

  private async start(server: Server): Promise<void> {
    await nextTurn(); // The client must hear nothing before the reply to `initialize`.
    try {
      for (const handler of this.handlers) if (handler.kind === "service") handler.start(server);
      await server.start();
    } catch (error) {
      logFailure("starting", error);
    }
    this.starting = undefined;
  }

  private track<T>(work: Promise<T>): Promise<T> {
    this.unanswered.add(work);
    return work.finally(() => this.unanswered.delete(work));
  }

  private async finishWork(): Promise<void> {
    if (this.server) this.server.hasAllInput = true;
    await Promise.allSettled([...this.unanswered]);
    await this.server?.finish();
    await nextTurn(); // Lets the connection write the last answers.
  }

  private async exit(withoutShutdown: boolean): Promise<void> {
    if (this.state === "exiting") return;
    this.state = "exiting";
    await this.finishWork();
    this.lifetime.exit(withoutShutdown ? 1 : 0);
  }
}

async function answer(
  server: Server,
  handler: MessageHandler,
  method: string,
  params: unknown,
  token: CancellationToken,
): Promise<unknown> {
  const controller = new AbortController();
  token.onCancellationRequested(() => controller.abort());
  const startedAt = performance.now();
  try {
    if (token.isCancellationRequested) throw new Cancelled();
    checkParams(params, handler.requires);
    return await handler.handle(params ?? {}, new Context(server, controller.signal));
  } catch (error) {
    if (error instanceof ResponseError) throw error;
    if (error instanceof Cancelled) throw new ResponseError(REQUEST_CANCELLED, "The request was cancelled.");
    logFailure(method, error);
    throw new ResponseError(ErrorCodes.InternalError, `${method} failed: ${(error as Error).message}`);
  } finally {
    log.debug(method, { milliseconds: Math.round(performance.now() - startedAt) });
  }
}

function mergeInto(target: Record<string, unknown>, source: object): void {
  for (const [key, value] of Object.entries(source)) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) target[key] = value;
    else
      mergeInto((typeof target[key] === "object" ? target[key] : (target[key] = {})) as Record<string, unknown>, value);
  }
}
