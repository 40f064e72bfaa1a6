/** Turns the diagnostics that rustc prints as JSON into messages at places in the user's code. */
import type { LinePosition } from "../../base/line-index";
import type { FilePath } from "../../base/text";
import { joinPath } from "../paths";
import { jsonObjectOn } from "../process";

/** Columns count characters. */
export interface CompilerSpan {
  readonly file: FilePath;
  readonly start: LinePosition;
  readonly end: LinePosition;
}

export interface Suggestion {
  readonly title: string;
  readonly isCertain: boolean;
  readonly edits: readonly (CompilerSpan & { readonly text: string })[];
}

export interface CompilerMessage {
  readonly place: CompilerSpan;
  readonly level: "error" | "warning" | "note" | "help";
  readonly source: "rustc" | "clippy";
  readonly code?: string;
  readonly message: string;
  readonly rendered?: string;
  readonly related: readonly (CompilerSpan & { readonly message: string })[];
  readonly suggestions: readonly Suggestion[];
}

export interface Origin {
  /** Where relative file names start from. */
  readonly root: FilePath;
  readonly remapPrefix: Readonly<Record<string, string>>;
  isUsersFile(file: FilePath): boolean;
}

export interface CheckMessage {
  /** Cargo's package id, or empty for rustc on its own. */
  readonly package: string;
  readonly target: string;
  readonly messages: readonly CompilerMessage[];
}

interface Span {
  readonly file_name: string;
  readonly line_start: number;
  readonly line_end: number;
  readonly column_start: number;
  readonly column_end: number;
  readonly is_primary: boolean;
  readonly label?: string | null;
  readonly suggested_replacement?: string | null;
  readonly suggestion_applicability?: string | null;
  readonly expansion?: { readonly span: Span } | null;
}

interface Diagnostic {
  readonly message: string;
  readonly level: string;
  readonly code?: { readonly code: string } | null;
  readonly spans: readonly Span[];
  readonly children?: readonly Diagnostic[];
  readonly rendered?: string | null;
}

interface CargoMessage {
  readonly reason?: string;
  readonly package_id?: string;
  readonly target?: { readonly name: string; readonly kind: readonly string[] };
  readonly message?: unknown;
}

const SHOWN_REPLACEMENT = 60;

/** Undefined for a line that is neither cargo's nor rustc's. */
export function readCheckLine(line: string, origin: Origin): CheckMessage | undefined {
  const json = jsonObjectOn<CargoMessage>(line);
  if (!json) return undefined;
  const diagnostic = json.reason === undefined ? json : json.message;
  return {
    package: json.package_id ?? "",
    target: json.target ? `${json.target.kind} ${json.target.name}` : "",
    messages: isDiagnostic(diagnostic) ? messagesOf(diagnostic, origin) : [],
  };
}

function isDiagnostic(value: unknown): value is Diagnostic {
  const { message, level, spans } = (value ?? {}) as Partial<Diagnostic>;
  return (
    typeof message === "string" &&
    typeof level === "string" &&
    Array.isArray(spans) &&
    spans.every((span) => span?.file_name)
  );
}

/** One for each primary span. A summary has none. */
function messagesOf(diagnostic: Diagnostic, origin: Origin): CompilerMessage[] {
  const { spans, children = [], level } = diagnostic;
  const lint = diagnostic.code?.code;
  const isClippy = lint?.startsWith("clippy::") ?? false;
  const notes = children.filter((child) => child.spans.length === 0).map((child) => `${child.level}: ${child.message}`);
  const labelled = spans.filter(({ is_primary, label }) => !is_primary && label);
  const related = [
    ...labelled.map((span) => ({ ...usersPlace(span, origin), message: span.label! })),
    ...children.flatMap(({ spans: own, message }) =>
      own.filter(({ is_primary }) => is_primary).map((span) => ({ ...usersPlace(span, origin), message })),
    ),
  ];
  const suggestions = [diagnostic, ...children].flatMap((child) => suggestionsOf(child, origin));
  return spans
    .filter(({ is_primary }) => is_primary)
    .map((span) => {
      const place = usersPlace(span, origin);
      const callers = callStack(span)
        .map((call) => compilerSpanOf(call, origin))
        .filter(({ file }) => origin.isUsersFile(file))
        .slice(1);
      return {
        place,
        level:
          level === "warning" || level === "note" || level === "help"
            ? level
            : level.startsWith("error")
              ? "error"
              : "note",
        source: isClippy ? "clippy" : "rustc",
        code: isClippy ? lint!.slice("clippy::".length) : lint,
        message: [diagnostic.message, ...(span.label ? [span.label] : []), ...notes].join("\n"),
        rendered: diagnostic.rendered ?? undefined,
        related: [...related, ...callers.map((caller) => ({ ...caller, message: "in this macro call" }))],
        suggestions,
      };
    });
}

function suggestionsOf({ message, spans }: Diagnostic, origin: Origin): Suggestion[] {
  const usable = spans.filter((span) => typeof span.suggested_replacement === "string");
  const edits = usable.map((span) => ({ ...compilerSpanOf(span, origin), text: span.suggested_replacement! }));
  const applicability = usable.map((span) => span.suggestion_applicability);
  if (
    edits.length === 0 ||
    applicability.includes("HasPlaceholders") ||
    !edits.every(({ file }) => origin.isUsersFile(file))
  )
    return [];
  // rustc lists alternatives, such as several imports, end to end. A new one begins where the first place recurs.
  const alternatives: (typeof edits)[] = [];
  for (const edit of edits) {
    const isFirstPlace =
      JSON.stringify([edit.file, edit.start, edit.end]) ===
      JSON.stringify([edits[0].file, edits[0].start, edits[0].end]);
    if (isFirstPlace) alternatives.push([edit]);
    else alternatives.at(-1)!.push(edit);
  }
  return alternatives.map((parts) => {
    const shown = parts
      .map(({ text }) => text.trim())
      .filter(Boolean)
      .join(" … ");
    return {
      title: shown && shown.length <= SHOWN_REPLACEMENT && !shown.includes("\n") ? `${message}: \`${shown}\`` : message,
      isCertain: alternatives.length === 1 && applicability.every((value) => value === "MachineApplicable"),
      edits: parts,
    };
  });
}

/** A span inside a macro, then the call that it came from, and so on outwards. */
function callStack(span: Span): Span[] {
  return span.expansion ? [span, ...callStack(span.expansion.span)] : [span];
}

function usersPlace(span: Span, origin: Origin): CompilerSpan {
  const places = callStack(span).map((call) => compilerSpanOf(call, origin));
  return places.find(({ file }) => origin.isUsersFile(file)) ?? places.at(-1)!;
}

function compilerSpanOf(span: Span, { root, remapPrefix }: Origin): CompilerSpan {
  const name = span.file_name;
  const [from, to] = Object.entries(remapPrefix).find(([prefix]) => name.startsWith(prefix)) ?? ["", ""];
  const position = (line: number, column: number): LinePosition => ({
    line: Math.max(line - 1, 0),
    character: Math.max(column - 1, 0),
  });
  return {
    file: joinPath(root, to + name.slice(from.length)),
    start: position(span.line_start, span.column_start),
    end: position(span.line_end, span.column_end),
  };
}
