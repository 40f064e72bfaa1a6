/** The declarations above which a lens counts implementations or references. It needs only syntax. */
import type { TextRange } from "../../base/text";
import type { SyntaxNode } from "../../syntax";

export interface Countable {
  readonly kind: "adt" | "trait" | "enumVariant" | "method";
  readonly item: SyntaxNode;
  readonly name: TextRange;
}

const KINDS: Readonly<Record<string, Countable["kind"] | undefined>> = {
  Struct: "adt",
  Enum: "adt",
  Union: "adt",
  Trait: "trait",
  Variant: "enumVariant",
  Fn: "method",
};

export function countables(root: SyntaxNode): Countable[] {
  const found: Countable[] = [];
  root.walk((item) => {
    const kind = KINDS[item.kind];
    if (kind && "name" in item && item.name) found.push({ kind, item, name: item.name });
    return item.kind !== "BlockExpr" && item.kind !== "TokenTree" && item.kind !== "Attr";
  });
  return found;
}
