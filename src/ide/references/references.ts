/** Find all references. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, FileRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type Definition, Semantics, classifyAt, sameDefinition, targetsOf } from "../../semantics";
import { type Usage, findUsages } from "./search";
import { isImport, isInTest } from "./usage-kinds";

export interface ReferenceOptions {
  readonly includeDeclaration: boolean;
  readonly excludeImports?: boolean;
  readonly excludeTests?: boolean;
}

/** An item that implements a trait's item is a reference to it. */
export function isDeclarationOf({ occurrence }: Usage, definition: Definition): boolean {
  return occurrence.declares && sameDefinition(occurrence.definition, definition);
}

export function references(db: Db, position: FilePosition, options: ReferenceOptions): FileRange[] {
  const sema = new Semantics(db);
  const ranges = (classifyAt(sema, position)?.occurrences ?? []).flatMap(({ definition }) => {
    const uses = findUsages(sema, definition, { alsoIn: position.file }).filter(
      (usage) =>
        !isDeclarationOf(usage, definition) &&
        !(options.excludeImports && isImport(usage)) &&
        !(options.excludeTests && isInTest(sema, usage)),
    );
    const declarations = options.includeDeclaration ? targetsOf(sema, definition) : [];
    return [...declarations.map(({ file, focus }) => ({ file, ...focus })), ...uses];
  });
  return uniqueBy(ranges, ({ file, start }) => `${start} ${file}`).map(({ file, start, end }) => ({
    file,
    start,
    end,
  }));
}
