/** The texts after a change, and for each place in them where it stood before. */
import type { FilePath, FilePosition, FileRange } from "../../base/text";
import { type Db, fileText, isInside } from "../../inputs/db";
import type { EditBuilder, PlannedEdit } from "./builder";

interface Stretch {
  /** In the new text. */
  readonly start: number;
  readonly end: number;
  /** Absent for text that the change wrote. */
  readonly from: FilePosition | undefined;
  /** No edit covers it. */
  readonly untouched: boolean;
}

export class Rewrite {
  /** By each file's new path. A file that was moved away is undefined. */
  readonly texts = new Map<FilePath, string | undefined>();
  /** What the edits replace, and what they put there. */
  readonly replaced: FileRange[] = [];
  readonly inserted: FileRange[] = [];
  private readonly stretches = new Map<FilePath, Stretch[]>();

  constructor(
    private readonly db: Db,
    private readonly builder: EditBuilder,
  ) {
    const edits = builder.edits();
    for (const [file, content] of builder.created) edits.set(file, [{ start: 0, end: 0, content }]);
    const moved = builder.operations.flatMap((operation) =>
      operation.kind === "move" ? this.filesUnder(operation.from) : [],
    );
    for (const file of moved) {
      this.texts.set(file, undefined);
      if (!edits.has(file)) edits.set(file, []);
    }
    for (const [file, own] of edits) this.apply(file, own);
  }

  private filesUnder(path: FilePath): FilePath[] {
    if (path.endsWith(".rs")) return [path];
    return this.db.host.files
      .list(path)
      .flatMap(({ name, isDirectory }) =>
        isDirectory || name.endsWith(".rs") ? this.filesUnder(`${path}/${name}`) : [],
      );
  }

  newPathOf(file: FilePath): FilePath {
    return this.builder.operations.reduce((path, operation) => {
      const moves = operation.kind === "move" && (path === operation.from || isInside(path, operation.from));
      return moves ? operation.to + path.slice(operation.from.length) : path;
    }, file);
  }

  private apply(oldFile: FilePath, edits: readonly PlannedEdit[]): void {
    const file = this.newPathOf(oldFile);
    const old = fileText(this.db, oldFile) ?? "";
    const stretches: Stretch[] = [];
    let text = "";
    const add = (piece: string, from: FilePosition | undefined, untouched: boolean): void => {
      if (piece !== "") stretches.push({ start: text.length, end: text.length + piece.length, from, untouched });
      text += piece;
    };
    let kept = 0;
    for (const { start, end, content } of edits) {
      add(old.slice(kept, start), { file: oldFile, offset: kept }, true);
      const newStart = text.length;
      for (const { text: piece, from } of content.parts)
        add(piece, from && { file: from.file ?? oldFile, offset: from.start }, false);
      this.replaced.push({ file: oldFile, start, end });
      this.inserted.push({ file, start: newStart, end: text.length });
      kept = end;
    }
    add(old.slice(kept), { file: oldFile, offset: kept }, true);
    this.texts.set(file, text);
    this.stretches.set(file, stretches);
  }

  /** Undefined for text that the change wrote. */
  originOf({ file, offset }: FilePosition): (FilePosition & { readonly untouched: boolean }) | undefined {
    const stretches = this.stretches.get(file);
    if (!stretches) return { file, offset, untouched: true };
    const stretch = stretches.find(({ end }) => offset < end);
    return (
      stretch?.from && {
        file: stretch.from.file,
        offset: stretch.from.offset + offset - stretch.start,
        untouched: stretch.untouched,
      }
    );
  }

  /** Whether an edit replaces this place of an old text. */
  replaces({ file, offset }: FilePosition): boolean {
    return this.replaced.some((range) => range.file === file && range.start <= offset && offset < range.end);
  }
}
