/** Where the variable under the cursor is live, borrowed and moved. */
import type { FilePosition, TextRange } from "../../base/text";
import { type VariableExtents, extentsOfVariable } from "../../flow";
import type { Db } from "../../inputs/db";
import { Code, classifyAt, semanticsAt } from "../../semantics";
import { rangesOfExtent } from "../describe/extent-ranges";

export type OwnershipRanges = Record<keyof VariableExtents, TextRange[]>;

export function ownershipRanges(db: Db, position: FilePosition): OwnershipRanges | undefined {
  const sema = semanticsAt(db, position);
  const definitions = classifyAt(sema, position)?.occurrences.map(({ definition }) => definition);
  const variable = definitions?.find((definition) => definition.kind === "local");
  const extents = variable && extentsOfVariable(db, variable.owner, variable.binding);
  if (!variable || !extents) return undefined;
  const code = new Code(sema, variable.owner);
  const ranges = (state: keyof VariableExtents): TextRange[] =>
    rangesOfExtent(sema, code, position.file, extents[state]);
  return {
    live: ranges("live"),
    borrowed: ranges("borrowed"),
    mutablyBorrowed: ranges("mutablyBorrowed"),
    moved: ranges("moved"),
  };
}
