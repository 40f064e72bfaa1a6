/**
 * New source text that remembers which of its parts are moved code.
 *
 * The edit check follows those parts and makes sure that their names still mean the same, so build with nodes
 * (`` rust`!${node}` ``) rather than with their text wherever code is kept.
 */
import { indentationAt } from "../../base/lines";
import type { FilePath, TextRange } from "../../base/text";
import { type SyntaxElement, Lexer, isStringToken } from "../../syntax";

export interface Part {
  readonly text: string;
  /** Where the text stands now. Without `file` it is the file being edited. */
  readonly from?: { readonly start: number; readonly file?: FilePath };
  /** Where the cursor goes, with `text` selected. 0 is the last stop. */
  readonly stop?: number;
}

export type Piece = string | SyntaxElement | Fragment | undefined | readonly Piece[];

function partsOf(piece: Piece): readonly Part[] {
  if (piece === undefined) return [];
  if (typeof piece === "string") return [{ text: piece }];
  if (piece instanceof Fragment) return piece.parts;
  return "kind" in piece ? [{ text: piece.text, from: { start: piece.start } }] : piece.flatMap(partsOf);
}

/** The ranges of the string literals that span lines, whose indentation is data. */
function multilineStrings(text: string): TextRange[] {
  const found: TextRange[] = [];
  const lexer = new Lexer();
  for (let start = 0; start < text.length;) {
    const end = lexer.read(text, start);
    if (isStringToken(lexer) && text.slice(start, end).includes("\n")) found.push({ start, end });
    start = end;
  }
  return found;
}

export class Fragment {
  readonly parts: readonly Part[];

  constructor(parts: readonly Part[]) {
    this.parts = parts;
  }

  get text(): string {
    return this.parts.map((part) => part.text).join("");
  }

  /** Puts `indentation` before every line but the first. */
  indented(indentation: string): Fragment {
    return this.reindented("", indentation);
  }

  /** On every line but the first, replaces a leading `from` with `to`. */
  reindented(from: string, to: string): Fragment {
    const { text } = this;
    if (from === to || !text.includes("\n")) return this;
    const strings = multilineStrings(text);
    const edits: { range: TextRange; with: Piece }[] = [];
    for (const { 1: spaces, index } of text.matchAll(/\n([ \t]*)(?![ \t\n])/g)) {
      if (strings.some(({ start, end }) => start < index && index < end)) continue;
      edits.push({ range: { start: index + 1, end: index + 1 + Math.min(from.length, spaces.length) }, with: to });
    }
    return this.edited(edits);
  }

  /** Offsets count within this fragment's text. */
  slice(start: number, end: number): Fragment {
    const parts: Part[] = [];
    let at = 0;
    for (const part of this.parts) {
      const [first, last] = [Math.max(start - at, 0), Math.min(end - at, part.text.length)];
      const isBareStop = part.text === "" && start <= at && (at < end || end === Infinity);
      at += part.text.length;
      if (first >= last && !isBareStop) continue;
      parts.push({
        ...part,
        text: part.text.slice(first, last),
        from: part.from && { ...part.from, start: part.from.start + first },
      });
    }
    return new Fragment(parts);
  }

  /** `edits` do not overlap, and their ranges less `base` count within this fragment's text. */
  edited(edits: readonly Substitution[], base = 0): Fragment {
    const pieces: Piece[] = [];
    let kept = 0;
    for (const edit of edits.toSorted((a, b) => a.range.start - b.range.start || a.range.end - b.range.end)) {
      pieces.push(this.slice(kept, edit.range.start - base), edit.with);
      kept = edit.range.end - base;
    }
    return fragment([...pieces, this.slice(kept, Infinity)]);
  }

  /** Marks the moved code in it as coming from another file than the one it is put in. */
  takenFrom(file: FilePath): Fragment {
    return new Fragment(this.parts.map((part) => (part.from ? { ...part, from: { file, ...part.from } } : part)));
  }
}

export interface Substitution {
  readonly range: TextRange;
  readonly with: Piece;
}

export function insertion(offset: number, content: Piece): Substitution {
  return { range: { start: offset, end: offset }, with: content };
}

export function fragment(piece: Piece): Fragment {
  return piece instanceof Fragment ? piece : new Fragment(partsOf(piece));
}

/** A template of Rust code. A node in it is copied as it is; see `lifted` for one that changes its depth. */
export function rust(literals: TemplateStringsArray, ...pieces: readonly Piece[]): Fragment {
  return fragment(literals.map((literal, index) => [literal, pieces[index]]));
}

export function joined(pieces: readonly Piece[], separator: string): Fragment {
  return fragment(pieces.map((piece, index) => (index === 0 ? piece : [separator, piece])));
}

/** The one piece as it is, and any other number as a tuple. */
export function tupled(pieces: readonly Piece[]): Fragment {
  return pieces.length === 1 ? fragment(pieces[0]) : rust`(${joined(pieces, ", ")})`;
}

/** A stretch of `source`, comments included, with some ranges inside it replaced. */
export function copied(
  source: string,
  { start, end }: TextRange,
  substitutions: readonly Substitution[] = [],
): Fragment {
  return new Fragment([{ text: source.slice(start, end), from: { start } }]).edited(substitutions, start);
}

/** Like `copied`, but as if its first line had no indentation. `indented` then puts it at any depth. */
export function lifted(
  code: TextRange & { readonly source: string },
  substitutions: readonly Substitution[] = [],
): Fragment {
  return copied(code.source, code, substitutions).reindented(indentationAt(code.source, code.start), "");
}

/** A new spelling of the name at `range`, which must go on meaning the same. */
export function respelt(range: TextRange, text: string): Fragment {
  return new Fragment([{ text, from: { start: range.start } }]);
}

/** Leaves the cursor here, with `placeholder` selected. */
export function tabStop(placeholder = "", stop = 0): Fragment {
  return new Fragment([{ text: placeholder, stop }]);
}

/** One level of indentation, as the file has it. */
export function indentUnitOf(source: string): string {
  const first = /[{(]\n([ \t]+)\S/.exec(source)?.[1] ?? "";
  return first[0] === "\t" ? "\t" : first.length === 2 ? first : "    ";
}

/** `{`, the lines one level deeper, and `}`. The lines are unindented, as `lifted` gives them. */
export function block(lines: readonly Piece[], unit: string): Fragment {
  return lines.length === 0 ? fragment("{}") : rust`{${rust`\n${joined(lines, "\n")}`.indented(unit)}\n}`;
}
