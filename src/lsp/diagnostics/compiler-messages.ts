/** Shows the compiler's messages in the text as it is now, and offers its suggestions as quick fixes. */
import type * as lsp from "vscode-languageserver";
import { DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver-types";
import { addTo, getOrAdd, uniqueBy } from "../../base/collections";
import { LineIndex } from "../../base/line-index";
import { type FilePath, type TextEdit, type TextRange, touches } from "../../base/text";
import { editsBetween, rangeAfterEdits } from "../../base/text-diff";
import type { CompilerMessage, CompilerSpan } from "../../workspace/check/messages";
import { isFile } from "../../workspace/paths";
import type { Settings } from "../../workspace/settings";
import { Context } from "../context";
import { perServer } from "../define";
import { toWorkspaceEdit } from "../convert/edits";
import { errorCodePage } from "./own-diagnostics";
import { COMPILER, publishedDiagnostics } from "./published-diagnostics";
import type { Server } from "../server";
import type { TextFile } from "../text/text-file";

const UNUSED_CODE =
  /^(dead_code|unknown_lints|unreachable_(code|patterns)|unused_(attributes|imports|macros|variables|mut))$/;

/** A file as the compiler read it, and the way from there to its present text. */
class CompiledText {
  private readonly lines: LineIndex;
  private latest: { readonly text: string; readonly edits: readonly TextEdit[] } | undefined;

  constructor(readonly text: string) {
    this.lines = new LineIndex(text);
  }

  /** Undefined once the text there has been changed, which makes what the compiler reported about it stale. */
  rangeNow({ start, end }: CompilerSpan, now: TextFile): TextRange | undefined {
    if (this.latest?.text !== now.text) this.latest = { text: now.text, edits: editsBetween(this.text, now.text) };
    const range = { start: this.lines.offset(start, "utf-32"), end: this.lines.offset(end, "utf-32") };
    return rangeAfterEdits(range, this.latest.edits);
  }
}

class CompilerMessages {
  private byFile: ReadonlyMap<FilePath, readonly CompilerMessage[]> = new Map();
  private readonly textsOf = new WeakMap<CompilerMessage, Map<FilePath, CompiledText>>();

  constructor(private readonly server: Server) {}

  replace(byFile: ReadonlyMap<FilePath, readonly CompilerMessage[]>): void {
    const onDisk = new Map<FilePath, CompiledText>();
    const compiled = (file: FilePath): CompiledText =>
      getOrAdd(onDisk, file, () => new CompiledText(this.server.documents.onDisk(file).text));
    for (const reported of [...byFile.values()].flat().filter((it) => !this.textsOf.has(it))) {
      const files = placesOf(reported)
        .map(({ file }) => file)
        .filter(isFile);
      this.textsOf.set(reported, new Map(files.map((file) => [file, compiled(file)])));
    }
    if (byFile.size === 0 && this.byFile.size === 0) return;
    this.byFile = byFile;
    this.server.events.emit("checked");
    const ctx = new Context(this.server);
    const diagnostics = [...byFile.keys()].map((file) => [file, this.diagnosticsIn(ctx, file)] as const);
    publishedDiagnostics(this.server).replaceAll(COMPILER, new Map(diagnostics));
  }

  textChanged(file: FilePath): void {
    if (!this.byFile.has(file)) return;
    publishedDiagnostics(this.server).update(COMPILER, file, this.diagnosticsIn(new Context(this.server), file));
  }

  diagnosticsIn(ctx: Context, file: FilePath): lsp.Diagnostic[] {
    return (this.byFile.get(file) ?? []).flatMap((reported) => this.toDiagnostic(ctx, reported) ?? []);
  }

  /** The compiler's suggestions for the messages that touch `range`, with their edits. */
  quickFixes(ctx: Context, file: FilePath, range: TextRange): lsp.CodeAction[] {
    const actions = (this.byFile.get(file) ?? []).flatMap((reported) => {
      const at = this.rangeNow(ctx, reported, reported.place);
      if (!at || !(touches(at, range.start) || touches(range, at.start))) return [];
      return reported.suggestions.flatMap(({ title, isCertain, edits }): lsp.CodeAction[] => {
        const byFile = new Map<FilePath, TextEdit[]>();
        for (const edit of edits) {
          const now = this.rangeNow(ctx, reported, edit);
          if (!now) return [];
          addTo(byFile, edit.file, { ...now, text: edit.text.replaceAll("\r\n", "\n") });
        }
        const edit = toWorkspaceEdit(ctx, { files: [...byFile].map(([path, own]) => ({ file: path, edits: own })) });
        return [
          { title, kind: "quickfix", isPreferred: isCertain, diagnostics: [this.toDiagnostic(ctx, reported)!], edit },
        ];
      });
    });
    return uniqueBy(actions, ({ title, edit }) => JSON.stringify([title, edit]));
  }

  private rangeNow(ctx: Context, reported: CompilerMessage, place: CompilerSpan): TextRange | undefined {
    return this.textsOf.get(reported)?.get(place.file)?.rangeNow(place, ctx.file(place.file));
  }

  private toDiagnostic(ctx: Context, reported: CompilerMessage): lsp.Diagnostic | undefined {
    const { place, code, source, message, rendered } = reported;
    const range = this.rangeNow(ctx, reported, place);
    if (!range) return undefined;
    const href = explanationOf(reported);
    const tag =
      code === "deprecated" ? DiagnosticTag.Deprecated : UNUSED_CODE.test(code ?? "") && DiagnosticTag.Unnecessary;
    const relatedInformation = reported.related.flatMap((related) => {
      const now = this.rangeNow(ctx, reported, related);
      return now ? [{ location: ctx.file(related.file).location(now), message: related.message }] : [];
    });
    return {
      range: ctx.file(place.file).range(range),
      severity: severityOf(reported, ctx.settings),
      code,
      source,
      message,
      ...(href && { codeDescription: { href } }),
      ...(tag && { tags: [tag] }),
      ...(relatedInformation.length > 0 && { relatedInformation }),
      ...(rendered && { data: { rendered } }),
    };
  }
}

export const compilerMessages = perServer((server) => new CompilerMessages(server));

function placesOf({ place, related, suggestions }: CompilerMessage): CompilerSpan[] {
  return [place, ...related, ...suggestions.flatMap(({ edits }) => edits)];
}

function severityOf({ level, code = "", source }: CompilerMessage, settings: Settings): lsp.DiagnosticSeverity {
  const isIn = (names: readonly string[]): boolean =>
    names.some((name) => [code, `${source}::${code}`, "warnings"].includes(name));
  if (level === "error") return DiagnosticSeverity.Error;
  if (level === "help" || (level === "warning" && isIn(settings["diagnostics.warningsAsHint"])))
    return DiagnosticSeverity.Hint;
  return level === "note" || isIn(settings["diagnostics.warningsAsInfo"])
    ? DiagnosticSeverity.Information
    : DiagnosticSeverity.Warning;
}

function explanationOf({ source, code }: CompilerMessage): string | undefined {
  if (source === "clippy") return `https://rust-lang.github.io/rust-clippy/master/index.html#${code}`;
  return errorCodePage(code ?? "");
}
