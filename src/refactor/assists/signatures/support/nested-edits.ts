/** Edits that may lie inside one another, as the uses in `Span { to: old.from, from: old.to }` do. */
import { addTo } from "../../../../base/collections";
import { type FilePath, type FileRange, type TextRange, encloses } from "../../../../base/text";
import { type Db, fileText } from "../../../../inputs/db";
import { type EditBuilder, type Fragment, type Piece, type Substitution, copied } from "../../../edit";

/** Gives a part of the old text with the edits inside it already made. */
export type Copy = (range: TextRange, more?: readonly Substitution[]) => Fragment;

interface Planned extends TextRange {
  readonly build: (copy: Copy) => Piece;
}

export class NestedEdits {
  private readonly planned = new Map<FilePath, Planned[]>();

  /** Of two edits of the same range, the later one goes around the earlier. */
  rewrite({ file, start, end }: FileRange, build: (copy: Copy) => Piece): void {
    addTo(this.planned, file, { start, end, build });
  }

  replace(range: FileRange, content: Piece): void {
    this.rewrite(range, () => content);
  }

  surround(range: FileRange, before: Piece, after: Piece): void {
    this.rewrite(range, (copy) => [before, copy(range), after]);
  }

  applyTo(db: Db, builder: EditBuilder): void {
    for (const [file, edits] of this.planned) {
      const outerFirst = edits.toReversed().sort((a, b) => a.start - b.start || b.end - a.end);
      builder.in(file).substitute(substitutions(fileText(db, file) ?? "", outerFirst));
    }
  }
}

function substitutions(source: string, outerFirst: readonly Planned[]): Substitution[] {
  const groups: { outer: Planned; inner: Planned[] }[] = [];
  for (const edit of outerFirst) {
    const last = groups.at(-1);
    if (last && encloses(last.outer, edit)) last.inner.push(edit);
    else groups.push({ outer: edit, inner: [] });
  }
  return groups.map(({ outer, inner }) => {
    const made = substitutions(source, inner);
    const copy: Copy = (range, more = []) => {
      const kept = made.filter(
        (edit) => encloses(range, edit.range) && !more.some((own) => encloses(own.range, edit.range)),
      );
      return copied(source, range, [...kept, ...more]);
    };
    return { range: outer, with: outer.build(copy) };
  });
}
