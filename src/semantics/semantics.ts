/** What one request has learnt about the syntax it looks at. */
import type { FilePath } from "../base/text";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { type SourceId, syntaxOf } from "../names";
import type * as ast from "../syntax";
import type { Context } from "./context";
import { sourceOfFileIn } from "./files";

/** A node in a file or an expansion. `source` is never a body: a body's nodes are those of the text around it. */
export interface Located<Node extends ast.SyntaxElement = ast.SyntaxNode> {
  readonly source: SourceId;
  readonly node: Node;
}

/** Holds trees and answers of one revision, so make a new one for each request and inside each speculation. */
export class Semantics {
  private readonly roots = new Map<SourceId, ast.Root>();
  /** Filled by `contextOf`. A file that is a module twice has the same nodes in both. */
  readonly contexts = new Map<SourceId, Map<ast.SyntaxNode, Context>>();

  constructor(
    readonly db: Db,
    /** Reads a file that is in several crates as this one sees it. */
    readonly crate?: CrateId,
  ) {}

  /** The same tree each time, so nodes can be compared by identity. */
  root(source: SourceId): ast.Root {
    let root = this.roots.get(source);
    if (!root) this.roots.set(source, (root = syntaxOf(this.db, source)));
    return root;
  }

  /** Undefined if the file is in no module tree. */
  file(file: FilePath): Located<ast.Root> | undefined {
    const source = sourceOfFileIn(this.db, file, this.crate);
    return source === undefined ? undefined : { source, node: this.root(source) };
  }
}

/** Another node of the same source. */
export function beside<Node extends ast.SyntaxElement>(
  { source }: Located<ast.SyntaxElement>,
  node: Node,
): Located<Node> {
  return { source, node };
}
