import type { FilePath } from "../../../base/text";
import { type DefId, crateOf } from "../../../names";
import { beside, declarationOf, rangeOf, writtenSpan } from "../../../semantics";
import type * as ast from "../../../syntax";
import type { AssistContext } from "../../assists/context";

export interface Editable<Node> {
  readonly file: FilePath;
  readonly node: Node;
}

/** An item as it stands in a file of the workspace, also under an attribute macro. Not one that a macro call makes. */
export function editableItem<Kind extends ast.Item["kind"]>(
  { db, sema }: AssistContext,
  def: DefId,
  ...kinds: Kind[]
): Editable<ast.NodeByKind[Kind]> | undefined {
  const declaration = db.crate(crateOf(def)).readOnly ? undefined : declarationOf(sema, def);
  if (!declaration) return undefined;
  const mark =
    declaration.node.kind === "Impl"
      ? declaration.node.token("impl")
      : "name" in declaration.node
        ? declaration.node.name
        : undefined;
  const span = mark && writtenSpan(db, rangeOf(beside(declaration, mark)));
  const written = span && sema.file(span.file)?.node.covering(span);
  const item = written?.closest("Name")?.parent ?? written;
  const node = item?.closest(...kinds);
  return span && node && node === item && item?.kind === declaration.node.kind ? { file: span.file, node } : undefined;
}
