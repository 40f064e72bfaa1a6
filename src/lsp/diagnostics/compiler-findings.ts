/** Shows the compiler's findings in the text as it is now, and offers its suggestions as quick fixes. */
import type * as lsp from "vscode-languageserver";
import { DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver-types";
import { addTo, getOrAdd, uniqueBy } from "../../base/collections";
import { LineIndex } from "../../base/line-index";
import { type FilePath, type TextEdit, type TextRange, touches } from "../../base/text";
import { editsBetween, rangeAfterEdits } from "../../base/text-diff";
import type { Finding, Place } from "../../workspace/check/findings";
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

  /** Undefined once the text there has been changed, which makes what the compiler said about it stale. */
  rangeNow({ start, end }: Place, now: TextFile): TextRange | undefined {
    if (this.latest?.text !== now.text) this.latest = { text: now.text, edits: editsBetween(this.text, now.text) };
    const range = { start: this.lines.offset(start, "utf-32"), end: this.lines.offset(end, "utf-32") };
    return rangeAfterEdits(range, this.latest.edits);
  }
}

class CompilerFindings {
  private byFile: ReadonlyMap<FilePath, readonly Finding[]> = new Map();
  private readonly textsOf = new WeakMap<Finding, Map<FilePath, CompiledText>>();

  constructor(private readonly server: Server) {}

  replace(byFile: ReadonlyMap<FilePath, readonly Finding[]>): void {
    const onDisk = new Map<FilePath, CompiledText>();
    const compiled = (file: FilePath): CompiledText =>
      getOrAdd(onDisk, file, () => new CompiledText(this.server.documents.onDisk(file).text));
    for (const finding of [...byFile.values()].flat().filter((it) => !this.textsOf.has(it))) {
      const files = placesOf(finding)
        .map(({ file }) => file)
        .filter(isFile);
      this.textsOf.set(finding, new Map(files.map((file) => [file, compiled(file)])));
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
    return (this.byFile.get(file) ?? []).flatMap((finding) => this.toDiagnostic(ctx, finding) ?? []);
  }

  /** The compiler's suggestions for the findings that touch `range`, with their edits. */
  quickFixes(ctx: Context, file: FilePath, range: TextRange): lsp.CodeAction[] {
    const actions = (this.byFile.get(file) ?? []).flatMap((finding) => {
      const at = this.rangeNow(ctx, finding, finding.place);
      if (!at || !(touches(at, range.start) || touches(range, at.start))) return [];
      return finding.suggestions.flatMap(({ title, isCertain, edits }): lsp.CodeAction[] => {
        const byFile = new Map<FilePath, TextEdit[]>();
        for (const edit of edits) {
          const now = this.rangeNow(ctx, finding, edit);
          if (!now) return [];
          addTo(byFile, edit.file, { ...now, text: edit.text.replaceAll("\r\n", "\n") });
        }
        const edit = toWorkspaceEdit(ctx, { files: [...byFile].map(([path, own]) => ({ file: path, edits: own })) });
        return [
          { title, kind: "quickfix", isPreferred: isCertain, diagnostics: [this.toDiagnostic(ctx, finding)!], edit },
        ];
      });
    });
    return uniqueBy(actions, ({ title, edit }) => JSON.stringify([title, edit]));
  }

  private rangeNow(ctx: Context, finding: Finding, place: Place): TextRange | undefined {
    return this.textsOf.get(finding)?.get(place.file)?.rangeNow(place, ctx.file(place.file));
  }

  private toDiagnostic(ctx: Context, finding: Finding): lsp.Diagnostic | undefined {
    const { place, code, source, message, rendered } = finding;
    const range = this.rangeNow(ctx, finding, place);
    if (!range) return undefined;
    const href = explanationOf(finding);
    const tag =
      code === "deprecated" ? DiagnosticTag.Deprecated : UNUSED_CODE.test(code ?? "") && DiagnosticTag.Unnecessary;
    const relatedInformation = finding.related.flatMap((related) => {
      const now = this.rangeNow(ctx, finding, related);
      return now ? [{ location: ctx.file(related.file).location(now), message: related.message }] : [];
    });
    return {
      range: ctx.file(place.file).range(range),
      severity: severityOf(finding, ctx.settings),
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

export const compilerFindings = perServer((server) => new CompilerFindings(server));

function placesOf({ place, related, suggestions }: Finding): Place[] {
  return [place, ...related, ...suggestions.flatMap(({ edits }) => edits)];
}

function severityOf({ level, code = "", source }: Finding, settings: Settings): lsp.DiagnosticSeverity {
  const isIn = (names: readonly string[]): boolean =>
    names.some((name) => [code, `${source}::${code}`, "warnings"].includes(name));
  if (level === "error") return DiagnosticSeverity.Error;
  if (level === "help" || (level === "warning" && isIn(settings["diagnostics.warningsAsHint"])))
    return DiagnosticSeverity.Hint;
  return level === "note" || isIn(settings["diagnostics.warningsAsInfo"])
    ? DiagnosticSeverity.Information
    : DiagnosticSeverity.Warning;
}

function explanationOf({ source, code }: Finding): string | undefined {
  if (source === "clippy") return `https://rust-lang.github.io/rust-clippy/master/index.html#${code}`;
  return errorCodePage(code ?? "");
}
