/**
 * Runs the checks, one memo for each item.
 *
 * Invariant: an edit inside a body runs that item's checks again, and no other's.
 */
import { getOrAdd } from "../base/collections";
import { sameData } from "../base/equality";
import { type TextRange, meetsAny } from "../base/text";
import type { Db } from "../inputs/db";
import * as names from "../names";
import type { DefId, Expansions, SourceId, SourceRange } from "../names";
import { defineQuery } from "../query";
import { type SkipListener, nearestWrittenSpan, orSkip, subjectOfItem } from "../semantics";
import { isUnderFailedAttribute } from "./silence/certainty";
import { checkDeclaredBounds } from "./rules/bounds/in-declarations";
import { checkBody, checkDerivedBody } from "./rules/bodies";
import { type PlacedImport, type PlacedUse, checkImports, importsAmong, isUse } from "./rules/imports";
import { checkCycles } from "./rules/items/cycles";
import { checkReexports } from "./rules/items/leaks";
import { checkModuleNames } from "./rules/items/module-names";
import { checkExpansions } from "./rules/macro-calls";
import { checkItemNames } from "./rules/naming";
import { checkSignature } from "./rules/signatures";
import { checkImportedItems } from "./rules/item-uses";
import type { Report } from "./report";

export interface Checked {
  readonly reports: readonly Report[];
  /** The items inside it, which have memos of their own. */
  readonly children: readonly DefId[];
  readonly uses: readonly PlacedUse[];
  /** The code in a body or impl that `cfg` turns off. Counts from the item's start. */
  readonly inactive: readonly SourceRange[];
  /** The item itself, if it has a body whose borrows can be checked. */
  readonly borrower?: DefId;
}

interface Contents extends Expansions {
  readonly defs: DefId[];
  readonly foreignImports: names.UncheckedImport[];
}

const emptyContents = (): Contents => ({ defs: [], expansions: [], problems: [], foreignImports: [] });

/** The file that a source is, or that the call behind it is in. */
function fileSourceOf(db: Db, id: SourceId): SourceId {
  const { kind, parent } = names.sourceOf(db, id);
  return kind === "file" || parent === undefined ? id : fileSourceOf(db, parent);
}

const contentsByFile = defineQuery("contentsByFile", {
  compute(db: Db, root: DefId): ReadonlyMap<SourceId, Contents> {
    const { defs, expansions, problems, foreignImports } = names.defMapOf(db, root);
    const files = new Map<SourceId, Contents>();
    const around = (source: SourceId): Contents => getOrAdd(files, fileSourceOf(db, source), emptyContents);
    for (const def of defs) around(names.addressOf(db, def).source).defs.push(def);
    for (const id of expansions) around(id).expansions.push(id);
    for (const problem of problems) around(problem.source).problems.push(problem);
    for (const each of foreignImports) around(each.ifUnresolved.source).foreignImports.push(each);
    return files;
  },
});

/** What a file adds to its crate's modules, through macros too. */
export const contentsOf = defineQuery("fileContents", {
  compute: (db: Db, file: SourceId): Contents =>
    contentsByFile(db, names.rootModule(names.crateOf(file))).get(file) ?? emptyContents(),
  equals: sameData,
});

const NONE: readonly never[] = [];
const NOTHING: Checked = { reports: NONE, children: NONE, uses: NONE, inactive: NONE };

class Gathered {
  readonly reports: Report[] = [];
  readonly children: DefId[] = [];
  readonly uses: PlacedUse[] = [];
  inactive: readonly SourceRange[] = NONE;
  borrower: DefId | undefined;

  constructor(private readonly db: Db) {}

  addRegion(contents: Contents | names.DefMap, written: readonly PlacedImport[]): void {
    const { db } = this;
    for (const def of contents.defs) this.children.push(def);
    checkExpansions(db, { ...contents, problems: names.problemsIn(db, contents) }, true, this.reports);
    const expanded = contents.expansions.flatMap((id) => {
      const { kind, container } = names.sourceOf(db, id);
      return kind === "file" || names.isDerived(db, id)
        ? []
        : importsAmong(db, id, container, names.itemTreeOf(db, id).roots);
    });
    const imports = [...written, ...expanded];
    checkImports(db, imports.filter(isUse), this.reports);
    checkImportedItems(db, imports.filter(isUse), this.reports);
    checkReexports(db, imports.filter(isUse), this.reports);
    checkModuleNames(db, contents.defs, imports, this.reports);
    checkCycles(db, contents.defs, this.reports);
    this.uses.push(...written.filter(isUse));
  }

  finish(): Checked {
    const { reports, children, uses, inactive, borrower } = this;
    const isEmpty = reports.length + children.length + uses.length + inactive.length === 0;
    return isEmpty && borrower === undefined ? NOTHING : { reports, children, uses, inactive, borrower };
  }
}

const inactiveIn = defineQuery("inactiveIn", {
  compute: (db: Db, source: SourceId): readonly SourceRange[] =>
    names.layoutOf(db, source).inactive.map((range) => ({ source, ...range })),
  equals: sameData,
});

/** The user wrote none of this code, but a field's type or an attribute's value may not be what it needs. */
function checkedDerivedItem(db: Db, def: DefId): Checked {
  const found = new Gathered(db);
  checkDeclaredBounds(db, def, found.reports);
  if (names.hasMembers(db, def)) found.children.push(...names.membersOf(db, def).ids);
  if (names.canHaveBody(db, def)) {
    checkDerivedBody(db, def, found.reports);
    for (const block of names.bodyWithMap(db, def).map.blocks) found.children.push(...names.defMapOf(db, block).defs);
  }
  return found.finish();
}

export const checkedItem = defineQuery("checkedItem", {
  compute(db: Db, def: DefId): Checked {
    if (isUnderFailedAttribute(db, def)) return NOTHING;
    if (names.isDerived(db, names.addressOf(db, def).source)) return checkedDerivedItem(db, def);
    const found = new Gathered(db);
    checkSignature(db, def, found.reports);
    // A declaration that is wrong in itself seldom meets its bounds, which is no second fault.
    if (found.reports.every(({ id }) => id === "trait-impl-missing-assoc-item"))
      checkDeclaredBounds(db, def, found.reports);
    checkItemNames(db, def, found.reports);
    if (names.hasMembers(db, def)) {
      const collected = names.collectMembers(db, def);
      checkExpansions(db, collected, true, found.reports);
      for (const member of collected.members.ids) found.children.push(member);
    }
    if (names.kindOf(db, def) === "impl") found.inactive = inactiveIn(db, names.bodySourceOf(db, def));
    if (names.canHaveBody(db, def)) {
      if (checkBody(db, def, found.reports)) found.borrower = def;
      const { blocks, inactive } = names.bodyWithMap(db, def).map;
      found.inactive = inactive;
      for (const block of blocks) {
        const { source, key } = names.addressOf(db, block);
        const entry = names.entryOf(db, source, key);
        found.addRegion(
          names.defMapOf(db, block),
          entry?.kind === "def" ? importsAmong(db, source, block, entry.children) : [],
        );
      }
    }
    return found.finish();
  },
});

/** A file's imports, modules and macro calls, outside its items. */
const checkedFile = defineQuery("checkedFile", {
  compute(db: Db, file: SourceId): Checked {
    const { container } = names.sourceOf(db, file);
    const { roots, inactive } = names.itemTreeOf(db, file);
    if (inactive || isUnderFailedAttribute(db, container)) return NOTHING;
    const found = new Gathered(db);
    found.addRegion(contentsOf(db, file), importsAmong(db, file, container, roots));
    return found.finish();
  },
});

/**
 * The results for a file and for its items at any depth: all of them, or those that touch one of `ranges`.
 * With `onSkip`, an item whose analysis fails is left out.
 */
export function checkAll(db: Db, file: SourceId, ranges?: readonly TextRange[], onSkip?: SkipListener): Checked[] {
  const isWanted = (def: DefId): boolean => {
    if (!ranges) return true;
    const { source, key } = names.addressOf(db, def);
    const span = names.spanOf(db, source, key);
    const written = span && nearestWrittenSpan(db, { source, start: span.start, end: span.end });
    return written !== undefined && meetsAny(written, ranges);
  };
  const check = (def: DefId): Checked =>
    orSkip(
      onSkip,
      () => subjectOfItem(db, def),
      () => checkedItem(db, def),
    ) ?? NOTHING;
  const all = [checkedFile(db, file)];
  // The list grows while it is walked.
  for (const { children } of all) for (const def of children) if (isWanted(def)) all.push(check(def));
  return all;
}
