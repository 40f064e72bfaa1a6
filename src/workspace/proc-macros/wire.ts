/** The JSON protocol of the proc-macro server that ships with rustc. */
import type { FilePath } from "../../base/text";
import type { FlatTree, ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { isFolder, parentOf } from "../paths";
import { jsonObjectOn, type Command } from "../process";

export const EXPANSION_LIMIT_MS = 10_000;

export function serverCommand(program: FilePath): Command {
  return { program, args: [], cwd: parentOf(program), env: { RUST_ANALYZER_INTERNALS_DO_NOT_USE: "ferrolens" } };
}

export function requestLine({ library, name, body, attributes, spans, env, directory }: ProcMacroRequest): string {
  const folder = library.directory ?? directory;
  const message = {
    lib: library.dylib,
    env: Object.entries(env),
    current_dir: isFolder(folder) ? folder : null,
    macro_name: name,
    macro_body: body,
    attributes,
    has_global_spans: spans,
  };
  return `${JSON.stringify({ ExpandMacro: message })}\n`;
}

/** Undefined for what a macro printed, which shares the stream and may even precede the reply on its line. */
export function replyOn(line: string): ProcMacroReply | undefined {
  const start = line.lastIndexOf('{"ExpandMacro":');
  if (start < 0) return undefined;
  const result = jsonObjectOn<{ ExpandMacro?: { Ok?: FlatTree; Err?: string } }>(line.slice(start))?.ExpandMacro;
  if (result?.Ok) return { tree: result.Ok };
  if (typeof result?.Err !== "string") return undefined;
  // A library that cannot be loaded says nothing about the macro's input.
  const transient = /failed to load macro|Cannot create expander|mismatched ABI/i.test(result.Err);
  return { error: result.Err || "the macro panicked", transient };
}

export function timedOut(limitMs: number): ProcMacroReply {
  return { error: `the macro did not finish within ${limitMs / 1000} s`, transient: true };
}

export const PROCESS_ENDED: ProcMacroReply = { error: "the macro ended the proc-macro server", transient: true };

export function notStarted(program: FilePath): ProcMacroReply {
  return { error: `the proc-macro server ${program} could not start`, transient: true };
}
