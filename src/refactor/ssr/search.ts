/** Finds every match in a file, also in the arguments of macros. */
import { uniqueBy } from "../../base/collections";
import { isKind } from "../../base/tags";
import type { TextRange } from "../../base/text";
import { sourceOf } from "../../names";
import { type Located, type Semantics, beside, expansionsOf, writtenSpan } from "../../semantics";
import type * as ast from "../../syntax";
import { type Capture, Matcher, essence } from "./matcher";
import { type QueryPaths, isResolvable } from "./paths";
import type { Query, Reading } from "./query";

/** Its ranges are in the file. */
export interface Match extends TextRange {
  readonly reading: Reading;
  /** In the file or in an expansion. */
  readonly at: Located;
  readonly captures: ReadonlyMap<string, Capture>;
}

function lonePath(node: ast.SyntaxNode | undefined): ast.Path | undefined {
  const path = node?.kind === "PathExpr" ? node.path : undefined;
  return path && isResolvable(path) && path.segments.every(({ children }) => children.length === 1) ? path : undefined;
}

export class FileSearch {
  private readonly matches: Match[] = [];
  /** A query from one path to another also applies to the start of longer paths, and wherever paths stand. */
  private readonly prefix: ast.Path | undefined;

  constructor(
    private readonly sema: Semantics,
    private readonly query: Query,
    private readonly paths: QueryPaths,
    private readonly root: Located,
  ) {
    const [{ pattern, template }] = query.readings;
    this.prefix = !template || lonePath(template) ? lonePath(pattern) : undefined;
  }

  /** In order, outer matches first. */
  run(): Match[] {
    this.visit(this.root);
    return uniqueBy(this.matches, ({ start, end }) => `${start} ${end}`).sort(
      (a, b) => a.start - b.start || b.end - a.end,
    );
  }

  private visit(start: Located): void {
    this.sema.db.checkCancelled();
    start.node.walk((node) => {
      if (node.kind === "Attr" || node.kind === "TokenTree" || node.kind === "Use" || node.kind === "Visibility")
        return false;
      const located = beside(start, node);
      if (!this.prefix) this.query.readings.forEach((reading) => this.tryReading(reading, located));
      else if (node.kind === "Path") this.tryPrefix(this.prefix, beside(start, node));
      if (node.kind !== "MacroCall") return true;
      for (const source of expansionsOf(this.sema, beside(start, node))) {
        if (sourceOf(this.sema.db, source).kind === "expansion") this.visit({ source, node: this.sema.root(source) });
      }
      return true;
    });
  }

  /** Where the user wrote exactly this code; a macro may also have put it together from several arguments. */
  private inFile(at: Located, { start, end }: TextRange): TextRange | undefined {
    if (at.source === this.root.source) return { start, end };
    const span = writtenSpan(this.sema.db, { source: at.source, start, end });
    const isSame =
      span && essence(this.root.node.source.slice(span.start, span.end)) === essence(at.node.source.slice(start, end));
    return isSame ? { start: span.start, end: span.end } : undefined;
  }

  private tryReading(reading: Reading, at: Located): void {
    if (isKind(at.node, "GroupExpr", "GroupPat", "GroupType")) return;
    const found = new Matcher(this.sema, this.query, this.paths, at).match(reading.pattern);
    const range = found && this.inFile(at, at.node);
    if (!found || !range) return;
    const captures = new Map<string, Capture>();
    for (const [name, capture] of found) {
      const written = this.inFile(at, capture);
      if (!written) return;
      captures.set(name, { ...capture, ...written });
    }
    this.matches.push({ ...range, reading, at, captures });
  }

  private tryPrefix(prefix: ast.Path, at: Located<ast.Path>): void {
    const { segments, start } = at.node;
    const index = segments.findIndex(
      ({ nameRef }, count) => nameRef && nameRef.text !== "Self" && this.paths.matches(prefix, at, count + 1),
    );
    const range = index < 0 ? undefined : this.inFile(at, { start, end: segments[index].nameRef?.end ?? start });
    if (range) this.matches.push({ ...range, reading: this.query.readings[0], at, captures: new Map() });
  }
}
