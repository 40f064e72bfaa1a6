/** A proc-macro server process: started when first needed, stopped when idle, replaced when it dies or hangs. */
import type { ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import type { FilePath } from "../../base/text";
import type { ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { endWithChildren, start } from "../process";
import { EXPANSION_LIMIT_MS, notStarted, PROCESS_ENDED, replyOn, requestLine, serverCommand, timedOut } from "./wire";

export interface ServerLimits {
  readonly expansionMs: number;
  readonly idleMs: number;
}

/** The process holds the compiler's libraries in memory, and starts again in a few hundredths of a second. */
const DEFAULT_LIMITS: ServerLimits = { expansionMs: EXPANSION_LIMIT_MS, idleMs: 2000 };
/** A macro that has hung gets this share of the limit, or each keystroke in its input would wait the whole of it. */
const SHARE_AFTER_HANGING = 0.1;

export class ProcMacroServer {
  private child: ChildProcess | undefined;
  private settle: ((reply: ProcMacroReply) => void) | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  /** Replies carry no ids, so calls go one at a time and a crash has one culprit. */
  private queue: Promise<unknown> = Promise.resolve();
  private readonly loadedStamps = new Map<FilePath, string>();
  private readonly hasHung = new Set<string>();

  constructor(
    private readonly program: FilePath,
    private readonly limits = DEFAULT_LIMITS,
  ) {}

  expand(request: ProcMacroRequest): Promise<ProcMacroReply> {
    const reply = this.queue.then(() => this.exchange(request)).catch(() => notStarted(this.program));
    this.queue = reply;
    return reply;
  }

  stop(reason = PROCESS_ENDED): void {
    clearTimeout(this.idleTimer);
    if (this.child) endWithChildren(this.child);
    this.child = undefined;
    this.loadedStamps.clear();
    this.settle?.(reason);
  }

  private async exchange(request: ProcMacroRequest): Promise<ProcMacroReply> {
    const { dylib, stamp } = request.library;
    if ((this.loadedStamps.get(dylib) ?? stamp) !== stamp) this.stop(); // It still has the old code loaded.
    this.loadedStamps.set(dylib, stamp);
    clearTimeout(this.idleTimer);
    const child = (this.child ??= this.launch());

    const macro = `${stamp} ${request.name}`;
    const limit = this.limits.expansionMs * (this.hasHung.has(macro) ? SHARE_AFTER_HANGING : 1);
    const timer = setTimeout(() => {
      this.hasHung.add(macro);
      this.stop(timedOut(limit));
    }, limit);
    const reply = await new Promise<ProcMacroReply>((resolve) => {
      this.settle = resolve;
      child.stdin?.write(requestLine(request));
    });
    clearTimeout(timer);
    this.settle = undefined;
    this.idleTimer = setTimeout(() => this.stop(), this.limits.idleMs).unref();
    return reply;
  }

  private launch(): ChildProcess {
    const child = start(serverCommand(this.program), "ignore");
    createInterface({ input: child.stdout! }).on("line", (line) => {
      const reply = replyOn(line);
      if (reply && this.child === child) this.settle?.(reply);
    });
    child.once("error", () => this.child === child && this.stop(notStarted(this.program)));
    child.once("exit", () => this.child === child && this.stop());
    return child;
  }
}
