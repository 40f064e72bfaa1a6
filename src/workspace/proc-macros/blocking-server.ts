/** A proc-macro server for a thread that cannot return to its event loop while it waits. */
import { spawnSync, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import type { Socket } from "node:net";
import { StringDecoder } from "node:string_decoder";
import type { FilePath } from "../../base/text";
import type { ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { endWithChildren, environmentOf, start } from "../process";
import { EXPANSION_LIMIT_MS, notStarted, PROCESS_ENDED, replyOn, requestLine, serverCommand, timedOut } from "./wire";

const POLL_MS = 0.25;
const neverSet = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

export class BlockingProcMacroServer {
  private child: ChildProcess | undefined;
  private readonly buffer = Buffer.allocUnsafe(1 << 16);

  constructor(
    private readonly program: FilePath,
    private readonly limitMs = EXPANSION_LIMIT_MS,
  ) {}

  expand(request: ProcMacroRequest): ProcMacroReply {
    const line = requestLine(request);
    if (process.platform === "win32") return this.runOnce(line); // Its pipes have no descriptors to poll.
    const child = (this.child ??= this.launch());
    const reply = child.pid === undefined ? notStarted(this.program) : this.exchange(child, Buffer.from(line));
    if ("error" in reply && reply.transient) this.stop();
    return reply;
  }

  stop(): void {
    if (this.child) endWithChildren(this.child);
    this.child = undefined;
  }

  private launch(): ChildProcess {
    const child = start(serverCommand(this.program), "ignore").on("error", () => {});
    child.once("exit", () => this.child === child && this.stop());
    for (const handle of [child, child.stdin as Socket | null, child.stdout as Socket | null]) handle?.unref();
    return child;
  }

  private exchange(child: ChildProcess, request: Buffer): ProcMacroReply {
    const [input, output] = [child.stdin, child.stdout].map(descriptorOf);
    const deadline = performance.now() + this.limitMs;
    const decoder = new StringDecoder();
    let sent = 0;
    let unfinished = "";
    while (performance.now() < deadline) {
      const written = sent < request.length ? unlessBlocked(() => fs.writeSync(input, request, sent)) : undefined;
      sent += written ?? 0;
      const read = unlessBlocked(() => fs.readSync(output, this.buffer));
      if (read === 0) return PROCESS_ENDED;
      if (read === undefined) {
        if (!written) Atomics.wait(neverSet, 0, 0, POLL_MS);
        continue;
      }
      const lines = decoder.write(this.buffer.subarray(0, read)).split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      const reply = firstReply(lines);
      if (reply) return reply;
    }
    return timedOut(this.limitMs);
  }

  private runOnce(input: string): ProcMacroReply {
    const { program, cwd, env } = serverCommand(this.program);
    const options = { input, cwd, env: environmentOf(env), timeout: this.limitMs, maxBuffer: Infinity };
    const { stdout, error, signal } = spawnSync(program, { ...options, encoding: "utf8" });
    if (error) return signal ? timedOut(this.limitMs) : notStarted(program);
    return firstReply(stdout.split("\n")) ?? PROCESS_ENDED;
  }
}

function firstReply(lines: readonly string[]): ProcMacroReply | undefined {
  return lines.map(replyOn).find((reply) => reply !== undefined);
}

/** Node offers no public way to the descriptor of a child's pipe. */
function descriptorOf(stream: unknown): number {
  return (stream as { _handle?: { fd: number } })._handle?.fd ?? -1;
}

/** Bytes moved; undefined if the pipe is not ready, and 0 if it is closed. */
function unlessBlocked(transfer: () => number): number | undefined {
  try {
    return transfer();
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EAGAIN" ? undefined : 0;
  }
}
