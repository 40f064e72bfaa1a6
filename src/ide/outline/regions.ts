/** Finds the parts of a file between `// region: name` and `// endregion`. */
import type { TextRange } from "../../base/text";
import type { SyntaxNode } from "../../syntax";

export interface Region extends TextRange {
  readonly name: string;
  /** The opening comment. */
  readonly header: TextRange;
}

export function regions(root: SyntaxNode): Region[] {
  const found: Region[] = [];
  const open: { name: string; header: TextRange }[] = [];
  for (const { index, 1: marker, 2: name } of root.source.matchAll(
    /\/\/ ?#?(region|endregion)(?::|(?![^\n])| (?=.))(.*)/g,
  )) {
    const token = root.tokenAt(index);
    if (token?.kind !== "comment" || token.start !== index) continue;
    if (marker === "region") {
      // A sentence may start with the word too.
      if (name === "" || /region:|#region/.test(token.text))
        open.push({ name: name.trim() || "region", header: token });
    } else {
      const opened = open.pop();
      if (opened) found.push({ ...opened, start: opened.header.start, end: token.end });
    }
  }
  return found;
}
