/** The texts in which an import of one file may be used: the file's own, and what its macros expand to. */
import { addTo, getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, SourceId } from "../../names";
import type { SyntaxNode } from "../../syntax";
import { contentsOf } from "../items";
import { WordSearch } from "./word-search";

/** Every expansion under some items, with undefined for each that failed and so could hold anything. */
function* expansionsUnder(db: Db, region: names.Expansions, defs: readonly DefId[]): Generator<SourceId | undefined> {
  if (region.problems.length > 0) yield undefined;
  for (const id of region.expansions) yield names.expansionOutcome(db, id).failed ? undefined : id;
  for (const def of defs) {
    if (names.hasMembers(db, def)) {
      const collected = names.collectMembers(db, def);
      if (collected.members.incomplete) yield undefined;
      yield* expansionsUnder(db, collected, collected.members.ids);
    } else if (names.canHaveBody(db, def)) {
      const { map } = names.bodyWithMap(db, def);
      yield* expansionsUnder(db, map, []);
      for (const block of map.blocks) {
        const inner = names.defMapOf(db, block);
        yield* expansionsUnder(db, { ...inner, problems: names.problemsIn(db, inner) }, inner.defs);
      }
    }
    for (const call of names.typeMacrosIn(names.itemData(db, def))) {
      const id = names.expansionOfType(db, names.scopeOf(db, def), call);
      yield id === undefined || names.sourceText(db, id).includes("!") ? undefined : id;
    }
  }
}

/** Expansions of which one failed or includes a file, and so may mention any name. */
const UNREADABLE = "unreadable";
export type Expanded = WordSearch | typeof UNREADABLE;

/** Gathers each text once for all the imports of a request. */
export class FileTexts {
  private readonly written = new Map<SyntaxNode | undefined, WordSearch>();
  private readonly inItems = new Map<DefId, Expanded>();
  private amongItems: Expanded | undefined = undefined;
  private defsByModule: Map<DefId, DefId[]> | undefined = undefined;
  private lacksChild: boolean | undefined = undefined;

  constructor(
    private readonly db: Db,
    private readonly file: SourceId,
  ) {}

  /** Without a node, the whole file. */
  writtenIn(node?: SyntaxNode): WordSearch {
    const range = { source: this.file, start: node?.start ?? 0, end: node?.end ?? Infinity };
    return getOrAdd(this.written, node, () => new WordSearch(this.db, [range]));
  }

  /** Of the macros between the file's items. */
  expandedAmongItems(): Expanded {
    const contents = contentsOf(this.db, this.file);
    return (this.amongItems ??= this.expanded({ ...contents, problems: names.problemsIn(this.db, contents) }, []));
  }

  /** Of the macros inside the items of a module and of those below it. */
  expandedInItems(module: DefId): Expanded {
    const defs = (this.defsByModule ??= this.groupDefs()).get(module) ?? [];
    return getOrAdd(this.inItems, module, () => this.expanded({ expansions: [], problems: [] }, defs));
  }

  /** Whether `cfg` turns off a `mod` with a file of its own, such as the tests or another platform's code. */
  hasUnreadChild(): boolean {
    const { text, inactive } = names.layoutOf(this.db, this.file);
    return (this.lacksChild ??= inactive.some(({ start, end }) => /\bmod\s+\w+\s*;/.test(text.slice(start, end))));
  }

  private expanded(region: names.Expansions, defs: readonly DefId[]): Expanded {
    const sources: SourceId[] = [];
    for (const id of expansionsUnder(this.db, region, defs)) {
      if (id === undefined || names.sourceOf(this.db, id).kind === "file") return UNREADABLE;
      sources.push(id);
    }
    return WordSearch.inWhole(this.db, sources);
  }

  private groupDefs(): Map<DefId, DefId[]> {
    const { db } = this;
    const groups = new Map<DefId, DefId[]>();
    for (const def of contentsOf(db, this.file).defs) {
      for (let at: DefId | undefined = names.moduleOf(db, def); at !== undefined; at = names.parentOf(db, at))
        addTo(groups, at, def);
    }
    return groups;
  }
}
