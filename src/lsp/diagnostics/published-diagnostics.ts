/** What the client is showing. A push replaces all of a file's diagnostics, so each producer's are merged here. */
import type * as lsp from "vscode-languageserver";
import { DiagnosticSeverity } from "vscode-languageserver-types";
import { sameData } from "../../base/equality";
import type { FilePath } from "../../base/text";
import { perServer } from "../define";
import type { Server } from "../server";
import { uriOfPath } from "../text/uris";

type ByFile = ReadonlyMap<FilePath, readonly lsp.Diagnostic[]>;

/** The producer of check results. */
export const COMPILER = "compiler";

class PublishedDiagnostics {
  private readonly byProducer = new Map<string, Map<FilePath, readonly lsp.Diagnostic[]>>();

  constructor(private readonly server: Server) {}

  /** Replaces what `producer` says about one file, and tells the client even if that is nothing new. */
  set(producer: string, file: FilePath, diagnostics: readonly lsp.Diagnostic[]): void {
    const files = this.byProducer.get(producer) ?? new Map();
    this.byProducer.set(producer, files);
    if (diagnostics.length > 0) files.set(file, diagnostics);
    else files.delete(file);

    const compiler = this.byProducer.get(COMPILER)?.get(file) ?? [];
    const own = [...this.byProducer].flatMap(([name, others]) => (name === COMPILER ? [] : (others.get(file) ?? [])));
    const document = this.server.documents.open.get(file);
    const uri = document?.uri ?? uriOfPath(file);
    this.server.client.notify("textDocument/publishDiagnostics", {
      uri,
      version: document?.version ?? undefined,
      diagnostics: [...notAlsoIn(compiler, own, uri), ...compiler],
    });
  }

  update(producer: string, file: FilePath, diagnostics: readonly lsp.Diagnostic[]): void {
    if (!sameData(this.byProducer.get(producer)?.get(file) ?? [], diagnostics)) this.set(producer, file, diagnostics);
  }

  /** Replaces all that `producer` says, in every file. */
  replaceAll(producer: string, files: ByFile): void {
    for (const file of new Set([...(this.byProducer.get(producer)?.keys() ?? []), ...files.keys()])) {
      this.update(producer, file, files.get(file) ?? []);
    }
  }
}

export const publishedDiagnostics = perServer((server) => new PublishedDiagnostics(server));

/** Where the compiler makes the same finding, its fuller wording is the one that shows. */
export function notAlsoIn(
  compiler: readonly lsp.Diagnostic[],
  own: readonly lsp.Diagnostic[],
  uri: string,
): lsp.Diagnostic[] {
  return own.filter(
    (ours) => !compiler.some((theirs) => isSameMessage(ours, theirs) || isSameCause(ours, theirs, uri)),
  );
}

/** The compiler picks within a family by the order of its work, and gives no code to some of them. */
const CODE_FAMILIES = [
  /^(E0271|E0277|E0368|E0369|E0525|E0593|E0631|future-not-send|none)$/,
  /^(E028[234]|E0790)$/,
  /^(E0373|E0515|E0597|E0716)$/,
  /^(E0521|E0621|E0700|lifetime-too-short|none)$/,
  /^(trait-impl-incompatible-item|none)$/,
];

/** One of us may mark the argument and the other the callee. Each then names the other's place as related. */
function isSameCause(ours: lsp.Diagnostic, theirs: lsp.Diagnostic, uri: string): boolean {
  if (theirs.severity !== DiagnosticSeverity.Error) return false;
  const codes = [ours.code, theirs.code ?? "none"].map(String);
  if (!CODE_FAMILIES.some((family) => codes.every((code) => family.test(code)))) return false;
  const pointsAt = ({ range, relatedInformation = [] }: lsp.Diagnostic, place: lsp.Range): boolean =>
    rangesMeet(range, place) ||
    relatedInformation.some(({ location }) => location.uri === uri && rangesMeet(location.range, place));
  return pointsAt(theirs, ours.range) || pointsAt(ours, theirs.range);
}

function isSameMessage(ours: lsp.Diagnostic, theirs: lsp.Diagnostic): boolean {
  const [a, b] = [ours.range, theirs.range];
  // The compiler gives a syntax error no code, and may point at either side of the gap.
  if (ours.code === "syntax-error" && theirs.code === undefined) return a.start.line === b.start.line;
  // It marks the token that a macro cannot take, where we mark the macro's name.
  if (ours.code === "macro-error" && theirs.code === undefined && a.start.line === b.start.line) return true;
  if (!rangesMeet(a, b)) return false;
  const bothErrors = ours.severity === DiagnosticSeverity.Error && theirs.severity === DiagnosticSeverity.Error;
  return ours.code === theirs.code || (bothErrors && (sameData(a.start, b.start) || sameData(a.end, b.end)));
}

export function rangesMeet(a: lsp.Range, b: lsp.Range): boolean {
  return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
}

function isBefore(a: lsp.Position, b: lsp.Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
