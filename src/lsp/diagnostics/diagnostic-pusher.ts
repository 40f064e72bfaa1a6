/** Keeps the diagnostics of open documents fresh in a client that does not ask for them. */
import { setTimeout as sleep } from "node:timers/promises";
import type * as lsp from "vscode-languageserver";
import { Cancelled } from "../../base/cancellation";
import type { FilePath } from "../../base/text";
import { messageOf } from "../../workspace/events";
import { Context } from "../context";
import { logFailure } from "../connection/logging";
import { publishedDiagnostics } from "./published-diagnostics";
import type { Server } from "../server";
import type { TextFile } from "../text/text-file";

export interface DiagnosticSources {
  /** What can be said without the project. */
  whileLoading(ctx: Context, file: TextFile): lsp.Diagnostic[];
  /** All but the borrow checker's, which take longer. */
  cheap(ctx: Context, file: TextFile): Promise<lsp.Diagnostic[]>;
  complete(ctx: Context, file: TextFile): Promise<lsp.Diagnostic[]>;
}

const PRODUCER = "analysis";
/** Lets the completion request that follows a keystroke go first. */
const PAUSE_AFTER_CHANGE_MILLISECONDS = 25;
const PAUSE_BEFORE_OTHER_FILES_MILLISECONDS = 300;
/** Showing the cheap ones at once would make each borrow error blink at every keystroke. */
const LONGEST_WAIT_FOR_BORROWS_MILLISECONDS = 150;
/** A pipe expects its diagnostics before the end, but an editor that is quitting should not wait for a build. */
const LONGEST_WAIT_AT_END_MILLISECONDS = 10_000;

export class DiagnosticPusher {
  /** Documents whose own text changed. The client hears about them even if the diagnostics are the same. */
  private readonly touched = new Set<FilePath>();
  private controller = new AbortController();
  private round = Promise.resolve();

  constructor(
    private readonly server: Server,
    private readonly sources: DiagnosticSources,
  ) {}

  start(): void {
    const { server } = this;
    for (const event of ["opened", "edited"] as const) {
      server.events.on(event, ({ path }: TextFile) => {
        this.touched.add(path);
        this.restart();
      });
    }
    server.events.on("closed", ({ path }) => {
      this.touched.delete(path);
      publishedDiagnostics(server).update(PRODUCER, path, []);
      this.restart();
    });
    server.events.on("invalidated", () => this.restart());
    server.beforeEnd(() => Promise.race([this.lastRound(), sleep(LONGEST_WAIT_AT_END_MILLISECONDS)]));
  }

  private async lastRound(): Promise<void> {
    for (let awaited; awaited !== this.round;) await (awaited = this.round);
  }

  private restart(): void {
    this.controller.abort();
    this.controller = new AbortController();
    this.round = this.refresh(new Context(this.server, this.controller.signal));
  }

  private async refresh(ctx: Context): Promise<void> {
    const files = [...ctx.openDocuments.values()].filter((file) => file.isRust);
    const touched = files.filter((file) => this.touched.has(file.path));
    const others = files.filter((file) => !this.touched.has(file.path));
    await sleep(PAUSE_AFTER_CHANGE_MILLISECONDS);
    if (this.server.workspace.loading) for (const file of touched) await this.push(ctx, file, "whileLoading");
    for (const file of touched) await this.push(ctx, file, "cheap");
    if (others.length > 0 && touched.length > 0) await sleep(PAUSE_BEFORE_OTHER_FILES_MILLISECONDS);
    for (const file of others) await this.push(ctx, file, "complete");
  }

  /** After the cheap ones it goes on to all, and shows the cheap ones only if that takes long. */
  private async push(ctx: Context, file: TextFile, source: keyof DiagnosticSources): Promise<void> {
    const publish = (diagnostics: lsp.Diagnostic[], isFinal: boolean): void => {
      if (ctx.signal?.aborted) return;
      const isAwaited = isFinal && this.touched.delete(file.path);
      publishedDiagnostics(this.server)[isAwaited ? "set" : "update"](PRODUCER, file.path, diagnostics);
    };
    try {
      if (ctx.signal?.aborted) return;
      const diagnostics = await this.sources[source](ctx, file);
      if (source !== "cheap") return publish(diagnostics, source === "complete");
      const timer = setTimeout(() => publish(diagnostics, false), LONGEST_WAIT_FOR_BORROWS_MILLISECONDS);
      await this.push(ctx, file, "complete");
      clearTimeout(timer);
    } catch (error) {
      if (error instanceof Cancelled) return;
      logFailure(`checking ${file.path}`, error);
      ctx.client.show("warning", `${file.path} could not be checked: ${messageOf(error)}`);
      publishedDiagnostics(this.server).update(PRODUCER, file.path, []); // The old ones may no longer hold.
    }
  }
}
