/** The editor at the other end: what it can do, and the ways to tell it things. */
import type { MessageConnection } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver";
import type { ColumnEncoding } from "../base/line-index";
import { log } from "../base/log";
import type { Progress } from "../workspace/events";

const MESSAGE_TYPES = { error: 1, warning: 2, info: 3 } as const;

export class Client {
  readonly capabilities: lsp.ClientCapabilities;
  readonly name: string | undefined;
  readonly encoding: ColumnEncoding;
  private readonly shownMessages = new Set<string>();

  constructor(
    private readonly connection: MessageConnection,
    params: lsp.InitializeParams,
  ) {
    this.capabilities = params.capabilities ?? {};
    this.name = params.clientInfo?.name;
    const offered: unknown = this.capabilities.general?.positionEncodings;
    const preferred = Array.isArray(offered) && offered.find((name) => name === "utf-8" || name === "utf-32");
    this.encoding = preferred || "utf-16";
  }

  /** Whether the client declared this flag under `capabilities.experimental`. */
  hasExtension(name: string): boolean {
    return this.capabilities.experimental?.[name] === true;
  }

  /** Whether the client implements a command such as `rust-analyzer.runSingle`. */
  hasCommand(name: string): boolean {
    const commands: unknown = this.capabilities.experimental?.commands?.commands;
    return Array.isArray(commands) && commands.includes(name);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  /** Undefined if the client refuses. A pipe never replies, so no answer to the client may wait for this. */
  async request<Result>(method: string, params?: object): Promise<Result | undefined> {
    try {
      return await this.connection.sendRequest<Result>(method, ...(params ? [params] : []));
    } catch (error) {
      log.info(`the client refused ${method}: ${(error as Error).message}`);
      return undefined;
    }
  }

  /** Shows each distinct message once. */
  show(type: keyof typeof MESSAGE_TYPES, message: string): void {
    if (this.shownMessages.has(message)) return;
    this.shownMessages.add(message);
    log.info(message);
    this.notify("window/showMessage", { type: MESSAGE_TYPES[type], message });
  }

  progress({ token, title, state, message, percentage }: Progress & { percentage?: number }): void {
    if (!this.capabilities.window?.workDoneProgress) return;
    if (state === "begin") void this.request("window/workDoneProgress/create", { token });
    const value = { kind: state, title: state === "begin" ? title : undefined, message, percentage };
    this.notify("$/progress", { token, value });
  }
}
