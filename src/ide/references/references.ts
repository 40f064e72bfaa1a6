/** Find all references. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, FileRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { crateOf, isPrimitive, kindOf, throwawayDatabase } from "../../names";
import {
  type Definition,
  type Semantics,
  areTwinDefinitions,
  beside,
  classifyAt,
  contextOf,
  semanticsAt,
  targetsOf,
  traitItemOf,
} from "../../semantics";
import { type SearchOptions, type Usage, cratesSeeing, mapUsages } from "./search";
import { isImport, isInTest } from "./usage-kinds";

export interface ReferenceOptions {
  readonly includeDeclaration: boolean;
  readonly excludeImports?: boolean;
  readonly excludeTests?: boolean;
  /** Also look in std and the dependencies, for the types that they define. */
  readonly libraries?: boolean;
}

const TYPE_KINDS = new Set(["struct", "enum", "union", "trait", "typeAlias", "primitive"]);

/** An item that implements a trait's item is a reference to it. */
function isDeclarationOf(db: Db, { occurrence }: Usage, definition: Definition): boolean {
  return occurrence.declares && areTwinDefinitions(db, occurrence.definition, definition);
}

/** In code that `cfg` turns off, the type that an associated item is looked up on may well be another. */
function isGuess(sema: Semantics, { occurrence: { at, instance } }: Usage): boolean {
  return instance !== undefined && contextOf(sema, beside(at, at.node.parent)).inactive;
}

/** Neither the declaration of `asked` nor that of an alias is a use of it. */
function usesOf(
  db: Db,
  definition: Definition,
  asked: Definition | undefined,
  search: SearchOptions,
  options: ReferenceOptions,
): FileRange[] {
  return mapUsages(db, definition, search, (sema, usage) => {
    const isLeftOut =
      (asked && isDeclarationOf(db, usage, asked)) ||
      usage.occurrence.at.node.parent.parent?.kind === "Rename" ||
      isGuess(sema, usage) ||
      (options.excludeImports && isImport(usage)) ||
      (options.excludeTests && isInTest(sema, usage));
    return isLeftOut ? undefined : { file: usage.file, start: usage.start, end: usage.end };
  });
}

/**
 * Only types are looked for in libraries, since functions and fields would take inference of all that code.
 * Each library gets a database of its own, so what was parsed for it is freed at once.
 */
function usesInLibraries(db: Db, asked: Definition, options: ReferenceOptions): FileRange[] {
  const definition = searchedFor(db, asked);
  if (definition.kind !== "def" || !TYPE_KINDS.has(kindOf(db, definition.def))) return [];
  const { def } = definition;
  if (!isPrimitive(def) && !db.crate(crateOf(def)).readOnly) return [];
  const libraries = uniqueBy(
    cratesSeeing(db, def).filter(({ readOnly }) => readOnly),
    ({ rootFile }) => rootFile,
  );
  // Ids of the workspace mean nothing in another database, so only a library's are taken along.
  const own = asked === definition ? asked : undefined;
  return libraries.flatMap(({ id }) => {
    const scratch = throwawayDatabase(db, def);
    const search = (): FileRange[] => usesOf(scratch, definition, own, { crates: [id] }, options);
    return scratch.cancelledWith(db, search);
  });
}

/** An impl's associated type is only ever named through its trait. */
function searchedFor(db: Db, definition: Definition): Definition {
  const isAlias = definition.kind === "def" && kindOf(db, definition.def) === "typeAlias";
  const def = isAlias ? traitItemOf(db, definition.def) : undefined;
  return def === undefined ? definition : { kind: "def", def };
}

export function references(db: Db, position: FilePosition, options: ReferenceOptions): FileRange[] {
  const sema = semanticsAt(db, position);
  const ranges = (classifyAt(sema, position)?.occurrences ?? []).flatMap(({ definition: asked }) => {
    const declarations = options.includeDeclaration ? targetsOf(sema, asked) : [];
    return [
      ...declarations.map(({ file, focus }) => ({ file, ...focus })),
      ...usesOf(db, searchedFor(db, asked), asked, { alsoIn: position.file }, options),
      ...(options.libraries ? usesInLibraries(db, asked, options) : []),
    ];
  });
  return uniqueBy(ranges, ({ file, start }) => `${start} ${file}`);
}
