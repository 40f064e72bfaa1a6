/** The code at the cursor as the compiler sees it, which inside a macro's arguments is in the expansion. */
import type { TextRange } from "../../../base/text";
import { type Located, beside, bestTokenAt, descend, rangeOf, writtenSpan } from "../../../semantics";
import type * as ast from "../../../syntax";
import type { AssistContext } from "../context";

/** The token at the cursor, or at the start of the selection. */
export function expandedToken(ctx: AssistContext): Located<ast.SyntaxToken> | undefined {
  const { root, range } = ctx;
  const token = ctx.hasSelection ? root.node.tokenAt(range.start) : bestTokenAt(root.node, range.start);
  return token && (token.isTrivia ? beside(root, token) : descend(ctx.sema, beside(root, token))[0]);
}

/** Where a part of the same text as `anchor` stands in the file, if the user wrote it there. */
export function rangeInFile(
  ctx: AssistContext,
  { source }: Located<ast.SyntaxElement>,
  node: TextRange,
): TextRange | undefined {
  const span = writtenSpan(ctx.db, rangeOf({ source, node }));
  return span?.file === ctx.file ? span : undefined;
}
