/** Runs other programs. */
import { spawn, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { log } from "../base/log";
import type { FilePath } from "../base/text";
import { baseName, isFolder, toFilePath } from "./paths";

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: FilePath;
  /** On top of this process's environment. Null removes a variable. */
  readonly env?: Readonly<Record<string, string | null>>;
}

export interface RunOptions {
  readonly input?: string;
  /** Ends the program and its children; `run` then rejects. */
  readonly signal?: AbortSignal;
  /** Takes the lines as they come. Only lines that it declines are kept in the outcome. */
  readonly onLine?: (line: string, stream: "stdout" | "stderr") => boolean;
  /** After this long the program is ended, and the outcome says so. One whose lines are followed has no limit by default. */
  readonly limitSeconds?: number;
}

/** Long enough for cargo to download a large project's dependencies. */
const DEFAULT_LIMIT_SECONDS = 600;

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  /** Also says why, if the program could not start. */
  readonly stderr: string;
}

const running = new Set<ChildProcess>();
let endsChildrenOnExit = false;

export function commandLine({ program, args }: Command): string {
  return [baseName(toFilePath(program)), ...args].join(" ");
}

export function environmentOf(changes: Command["env"]): NodeJS.ProcessEnv {
  const env = { ...process.env };
  for (const [name, value] of Object.entries(changes ?? {})) {
    if (value === null) delete env[name];
    else env[name] = value;
  }
  return env;
}

/** Starts a program in a process group of its own, which ends when this process does. */
export function start(command: Command, stderr: "pipe" | "ignore" = "pipe"): ChildProcess {
  log.debug(`running ${commandLine(command)}`, { cwd: command.cwd });
  const child = spawn(command.program, command.args, {
    cwd: command.cwd,
    env: environmentOf(command.env),
    stdio: ["pipe", "pipe", stderr],
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  child.stdin?.on("error", () => {}); // A program may exit without reading its input.
  running.add(child);
  child.once("close", () => running.delete(child));
  if (!endsChildrenOnExit) process.once("exit", () => running.forEach(endWithChildren));
  endsChildrenOnExit = true;
  return child;
}

export function endWithChildren(child: ChildProcess): void {
  if (child.pid === undefined || !running.delete(child)) return;
  try {
    if (process.platform === "win32") spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
    else process.kill(-child.pid, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}

export function run(command: Command, options: RunOptions = {}): Promise<Outcome> {
  const { input, signal, onLine, limitSeconds = onLine ? undefined : DEFAULT_LIMIT_SECONDS } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const child = start(command);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      const stream = child[name]!.setEncoding("utf8");
      if (!onLine) stream.on("data", (chunk: string) => (output[name] += chunk));
      else {
        createInterface({ input: stream, crlfDelay: Infinity }).on("line", (line) => {
          if (!signal?.aborted && !onLine(line, name)) output[name] += `${line}\n`;
        });
      }
    }
    const abort = (): void => {
      endWithChildren(child);
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort, { once: true });
    child.once("error", (error) => (output.stderr += startFailure(command, error)));
    let isLate = false;
    const giveUp = (): void => {
      isLate = true;
      endWithChildren(child);
    };
    const timer = limitSeconds === undefined ? undefined : setTimeout(giveUp, limitSeconds * 1000);
    child.once("close", (code, killedBy) => {
      clearTimeout(timer);
      if (isLate) output.stderr = `it did not finish in ${limitSeconds} seconds, and was ended`;
      else if (killedBy) output.stderr = `it was killed by ${killedBy}`;
      signal?.removeEventListener("abort", abort);
      resolve({ ok: code === 0, ...output });
    });
    child.stdin?.end(input);
  });
}

function startFailure({ program, cwd }: Command, error: NodeJS.ErrnoException): string {
  if (!isFolder(cwd)) return `the folder ${cwd} does not exist`;
  return error.code === "ENOENT" ? `\`${program}\` was not found` : `\`${program}\` could not start: ${error.message}`;
}

/** Names the command, as `shown` if its many switches would bury the reason, and gives the telling part of its output. */
export function failureOf(command: Command, outcome: Outcome, shown = commandLine(command)): string {
  const printed = outcome.stderr.trim() || outcome.stdout.trim();
  const fromError = printed.slice(Math.max(printed.search(/^error/m), 0)).replace(/^error: /, "");
  const excerpt = fromError.split("\n").slice(0, 12).join("\n").slice(0, 1500);
  return `\`${shown}\` failed${excerpt && `: ${excerpt}`}`;
}

/** The object on a line of JSON, or undefined for any other line. */
export function jsonObjectOn<T>(line: string): T | undefined {
  if (!line.trimStart().startsWith("{")) return undefined;
  try {
    return JSON.parse(line) as T;
  } catch {
    return undefined;
  }
}
