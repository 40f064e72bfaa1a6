/** Gathers the edits of one refactoring or fix. */
import { addTo } from "../../base/collections";
import { indentationAt, lineStartAt, startsLine } from "../../base/lines";
import { type FileOperation, type SnippetEdit, type SourceChange, escapeSnippet } from "../../base/source-change";
import type { FilePath, TextRange } from "../../base/text";
import { type Db, fileText, isInside } from "../../inputs/db";
import { type Fragment, type Piece, type Substitution, fragment } from "./fragment";
import { Refusal } from "./refusal";

export interface PlannedEdit extends TextRange {
  readonly content: Fragment;
}

/** All ranges refer to the texts as they are before any edit. */
export class EditBuilder {
  /** `file` is the one that the methods edit. */
  constructor(
    private readonly db: Db,
    readonly file: FilePath,
    private readonly planned = new Map<FilePath, PlannedEdit[]>(),
    readonly operations: FileOperation[] = [],
    /** The contents of the files to create. */
    readonly created = new Map<FilePath, Fragment>(),
    /** Add the files that the change could break without editing them, and they are checked too. */
    readonly affected = new Set<FilePath>(),
  ) {}

  /** Adds to the same change, in another file. */
  in(file: FilePath): EditBuilder {
    return new EditBuilder(this.db, file, this.planned, this.operations, this.created, this.affected);
  }

  private get text(): string {
    return fileText(this.db, this.file) ?? "";
  }

  /** Puts `content` there exactly as it is. */
  replace({ start, end }: TextRange, content: Piece): void {
    addTo(this.planned, this.file, { start, end, content: fragment(content) });
  }

  substitute(substitutions: readonly Substitution[]): void {
    for (const { range, with: content } of substitutions) this.replace(range, content);
  }

  /** For unindented `content`: its further lines get the indentation of the line that the range starts on. */
  replaceIndented(range: TextRange, content: Piece): void {
    this.replace(range, fragment(content).indented(indentationAt(this.text, range.start)));
  }

  /** Insertions at one offset keep their order. */
  insert(offset: number, content: Piece): void {
    this.replace({ start: offset, end: offset }, content);
  }

  /** Puts unindented `content` before a statement or item, on its own line if that has one. */
  insertBefore(neighbour: TextRange, content: Piece, gap = "\n"): void {
    const { start } = neighbour;
    this.replaceIndented({ start, end: start }, [content, startsLine(this.text, start) ? gap : " "]);
  }

  /** Puts unindented `content` after a statement or item, at its depth. Items want `"\n\n"` for a gap. */
  insertAfter(neighbour: TextRange, content: Piece, gap = "\n"): void {
    const trailingComment = /^[ \t]*\/\/.*/.exec(this.text.slice(neighbour.end, neighbour.end + 1000))?.[0] ?? "";
    this.insert(
      neighbour.end + trailingComment.length,
      fragment([gap, content]).indented(indentationAt(this.text, neighbour.start)),
    );
  }

  delete(range: TextRange): void {
    this.replace(range, "");
  }

  /** Also takes the line if nothing else is on it, or else the spaces after it. */
  deleteWithSpace({ start, end }: TextRange): void {
    const { text } = this;
    let after = end;
    while (text[after] === " " || text[after] === "\t") after++;
    const isWholeLine = startsLine(text, start) && text[after] === "\n";
    this.delete(isWholeLine ? { start: lineStartAt(text, start), end: after + 1 } : { start, end: after });
  }

  /** Moved code in `content` counts as coming from this builder's file. */
  createFile(file: FilePath, content: Piece): void {
    if (fileText(this.db, file) !== undefined) this.refuse(`${file} already exists.`);
    const written = fragment(content).takenFrom(this.file);
    this.created.set(file, written);
    this.operations.push({ kind: "create", file, text: written.text });
  }

  /** A file or a folder. Edits to what is moved use its old path. */
  move(from: FilePath, to: FilePath): void {
    this.operations.push({ kind: "move", from, to });
  }

  refuse(reason: string): never {
    throw new Refusal(reason);
  }

  /** Each file's edits, in order. An edit that is made twice, as for two copies of a macro's argument, counts once. */
  edits(): Map<FilePath, PlannedEdit[]> {
    const byFile = new Map<FilePath, PlannedEdit[]>();
    for (const [file, edits] of this.planned) {
      if (
        this.db.graph.crates.some((crate) => crate.readOnly && crate.sourceRoots.some((root) => isInside(file, root)))
      ) {
        this.refuse(`It would change ${file}, which belongs to a library.`);
      }
      const kept: PlannedEdit[] = [];
      for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
        const last = kept.at(-1);
        if (last?.start === edit.start && last.end === edit.end && last.content.text === edit.content.text) continue;
        if (last && last.end > edit.start) this.refuse("Two of the places to change overlap.");
        kept.push(edit);
      }
      byFile.set(file, kept);
    }
    return byFile;
  }

  finish(): SourceChange {
    const files = [...this.edits()].map(([file, edits]) => ({ file, edits: edits.map(toSnippetEdit) }));
    return { files, operations: this.operations };
  }
}

function toSnippetEdit({ start, end, content }: PlannedEdit): SnippetEdit {
  if (content.parts.every((part) => part.stop === undefined)) return { start, end, text: content.text };
  const parts = content.parts.map(({ text, stop }) => {
    if (stop === undefined) return escapeSnippet(text);
    return text === "" ? `$${stop}` : `\${${stop}:${escapeSnippet(text)}}`;
  });
  // `$0` directly before a digit would read as another stop.
  const text = parts.map((part, index) =>
    /^\$\d+$/.test(part) && /^\d/.test(parts[index + 1] ?? "") ? `\${${part.slice(1)}}` : part,
  );
  return { start, end, text: text.join(""), isSnippet: true };
}
