/** Finds the places that name a definition: its name is searched as text, and each hit is asked what it means. */
import { uniqueBy } from "../../base/collections";
import type { FilePath, FileRange, TextRange } from "../../base/text";
import { type Crate, type CrateId, isMainUnit } from "../../inputs/crate-graph";
import { type Db, fileText } from "../../inputs/db";
import {
  type DefId,
  type SourceId,
  bodySourceOf,
  crateOf,
  filesOfCrate,
  hasMembers,
  indexOf,
  isPrimitive,
  itemTreeOf,
  kindOf,
  nameOf,
  parentOf,
  scopeOf,
  sourceText,
} from "../../names";
import {
  type Definition,
  type Occurrence,
  Semantics,
  activeTokensAt,
  areTwinDefinitions,
  areTwins,
  classify,
  cratesHolding,
  definitionName,
  isTurnedOff,
  nearestWrittenSpan,
  sourceOfFileIn,
  syntaxOfDefinition,
  targetOfItem,
  traitItemOf,
  whereActive,
} from "../../semantics";
import { normalised, spellingsIn } from "../../syntax";
import { declaredType, normalize, tyData } from "../../types";

export interface Usage extends FileRange {
  readonly occurrence: Occurrence;
  /** How the definition is spelt here. The keywords are `Self`, `self`, `super` and `crate`. */
  readonly spelling: "name" | "alias" | "keyword";
}

export interface SearchOptions {
  /** Search only here. By default, every workspace crate that can see the definition. */
  readonly file?: FilePath;
  /** A library file to search as well, because the user is in it. */
  readonly alsoIn?: FilePath;
  /** Count an impl's item, its trait's item and those of all other impls as one, as a rename must. */
  readonly wholeFamily?: boolean;
  /** Search these crates in place of the workspace's. */
  readonly crates?: readonly CrateId[];
}

interface Area {
  readonly file: FilePath;
  readonly source: SourceId;
  readonly range?: TextRange;
}

/** The crates that hold `def` or a twin of it, and all that depend on those. */
export function cratesSeeing(db: Db, def: DefId): Crate[] {
  if (isPrimitive(def)) return [...db.graph.crates];
  const seeing = new Set(cratesHolding(db, def).map((crate) => db.crate(crate).partOf?.crate ?? crate));
  for (const { id, dependencies } of db.graph.crates) {
    if (dependencies.some((dependency) => seeing.has(dependency.crate))) seeing.add(id);
  }
  return db.graph.crates.filter(({ id }) => seeing.has(id));
}

/** Main units come first. */
export function workspaceCratesAmong(crates: readonly Crate[]): CrateId[] {
  const own = crates.filter(({ origin }) => origin === "workspace");
  return [...own.filter(isMainUnit), ...own.filter((crate) => !isMainUnit(crate))].map(({ id }) => id);
}

export function workspaceCratesSeeing(db: Db, def: DefId): CrateId[] {
  return workspaceCratesAmong(cratesSeeing(db, def));
}

function areasOfFile(db: Db, file: FilePath | undefined, crate?: CrateId, range?: TextRange): Area[] {
  const source = file === undefined ? undefined : sourceOfFileIn(db, file, crate);
  return file === undefined || source === undefined ? [] : [{ file, source, range }];
}

function areasFor(db: Db, definition: Definition, options: SearchOptions): Iterable<Area> {
  if (definition.kind === "local" || definition.kind === "label") {
    const source = bodySourceOf(db, definition.owner);
    const span = nearestWrittenSpan(db, { source, start: 0, end: sourceText(db, source).length });
    // Where an attribute macro rebuilt the function, that span may be only the attribute.
    const name = targetOfItem(db, definition.owner)?.focus;
    const isWhole = span && name && span.start <= name.start && name.end <= span.end;
    return areasOfFile(db, span?.file, crateOf(definition.owner), isWhole ? span : undefined);
  }
  const def = definition.kind === "def" ? definition.def : definition.owner;
  if (options.file !== undefined) return areasOfFile(db, options.file);
  if (definition.kind === "generic") return areasOfFile(db, targetOfItem(db, def)?.file, crateOf(def));
  const home = options.wholeFamily && !isPrimitive(def) ? (traitItemOf(db, def) ?? def) : def;
  const crates = options.crates ?? workspaceCratesSeeing(db, home);
  return areasOfCrates(db, crates, options.alsoIn);
}

/** Looks into each crate only when its turn comes. */
function* areasOfCrates(db: Db, crates: readonly CrateId[], alsoIn: FilePath | undefined): Generator<Area> {
  let extra = alsoIn;
  for (const crate of crates) {
    for (const [file, sources] of filesOfCrate(db, crate)) {
      for (const source of sources) {
        // A module that its own `#![cfg]` turns off is as absent as one whose `mod` is turned off.
        if (!db.crate(crate).readOnly && itemTreeOf(db, source).inactive) continue;
        if (file === extra) extra = undefined;
        yield { file, source };
      }
    }
  }
  yield* areasOfFile(db, extra);
}

const WORD_CHARACTER = /\p{ID_Continue}/u;

/** `name` is in NFC, and is found in any spelling. */
export function* rangesOfWord(text: string, name: string, range?: TextRange): Generator<TextRange> {
  for (const spelling of spellingsIn(text, name)) yield* rangesOfSpelling(text, spelling, range);
}

function* rangesOfSpelling(text: string, word: string, range?: TextRange): Generator<TextRange> {
  const limit = range?.end ?? text.length;
  for (
    let start = text.indexOf(word, range?.start);
    start >= 0 && start < limit;
    start = text.indexOf(word, start + 1)
  ) {
    const end = start + word.length;
    const continues =
      WORD_CHARACTER.test(text[end] ?? "") || (word[0] !== "'" && WORD_CHARACTER.test(text[start - 1] ?? ""));
    if (!continues) yield { start, end };
  }
}

const LONGEST_COMMENT_LINE = 160;

/** Spares parsing a file for what only its docs mention. A line of a string may look the same, and hold `{name}`. */
function isInLineComment(text: string, { start }: TextRange): boolean {
  const from = Math.max(start - LONGEST_COMMENT_LINE, 0);
  return /\n[ \t]*\/\/[^\n"*{]*$/.test(text.slice(from, start));
}

/** As in `type Err`, `Self::Err` or `Err = ()`. Spares asking what each `Err(cause)` in a library means. */
function looksLikeAssociatedType(text: string, { start, end }: TextRange): boolean {
  const [before, after] = [text.slice(Math.max(start - 40, 0), start), text.slice(end, end + 40)];
  return after[0] !== "(" && (/(::|\btype)\s*$/.test(before) || /^\s*(=[^=>]|:[^:]|<)/.test(after));
}

/** Every meaning of every occurrence of `word` in an area, but for those that are skipped. */
function* occurrencesIn(
  sema: Semantics,
  { file, source, range }: Area,
  word: string,
  isSkipped: (text: string, hit: TextRange) => boolean,
): Generator<Omit<Usage, "spelling">> {
  const text = fileText(sema.db, file) ?? "";
  const { isSecondary } = sema.db.crate(crateOf(source));
  for (const hit of rangesOfWord(text, word, range)) {
    if (isSkipped(text, hit) || isInLineComment(text, hit)) continue;
    sema.db.checkCancelled();
    const node = sema.root(source).tokenAt(hit.start, "right");
    if (!node || node.isTrivia || (node.kind === "string" && node.parent.kind !== "TokenTree")) continue;
    // What is off in a secondary unit, the main one has read or guessed at.
    if (isSecondary && isTurnedOff(sema, { source, node: node.parent })) continue;
    // In a macro's arguments, the indexes of `pair.0.1` are one token.
    const { start, end } = node.kind === "string" || node.kind === "float" ? hit : node;
    const token = whereActive(sema, file, { source, node });
    for (const occurrence of classify(sema, token, { start, end })) yield { file, start, end, occurrence };
  }
}

function namesOf(sema: Semantics, definition: Definition): string[] {
  const { db } = sema;
  if (definition.kind === "label")
    return [normalised(syntaxOfDefinition(sema, definition)?.node.firstToken?.text ?? "")];
  if (definition.kind !== "def" || isPrimitive(definition.def) || indexOf(definition.def) !== 0) {
    return [definitionName(db, definition)];
  }
  const { rootFile } = db.crate(crateOf(definition.def));
  const dependencies = db.graph.crates.flatMap((each) => (each.origin === "workspace" ? each.dependencies : []));
  return dependencies.filter((dependency) => db.crate(dependency.crate).rootFile === rootFile).map(({ name }) => name);
}

function keywordsFor(db: Db, definition: Definition): string[] {
  if (definition.kind !== "def") return [];
  const kind = kindOf(db, definition.def);
  if (kind === "struct" || kind === "enum" || kind === "union") return ["Self"];
  if (kind !== "module" || db.crate(crateOf(definition.def)).readOnly) return [];
  return indexOf(definition.def) === 0 ? ["crate", "super", "self"] : ["super", "self"];
}

/** The struct, enum or union that `Self` stands for. */
function typeBehindSelf(db: Db, owner: DefId): DefId | undefined {
  const type = tyData(normalize(db, scopeOf(db, owner), declaredType(db, owner)));
  return type.kind === "adt" ? type.def : undefined;
}

/** `#[proc_macro] pub fn answer` declares both a function and, for other crates, `answer!`. */
function definesMacro(db: Db, fn: DefId, macro: DefId): boolean {
  if (kindOf(db, fn) !== "fn" || kindOf(db, macro) !== "macro" || nameOf(db, fn) !== nameOf(db, macro)) return false;
  const [own, other] = [fn, macro].map((def) => targetOfItem(db, def));
  return own !== undefined && own.file === other?.file && own.focus.start === other.focus.start;
}

/** Tells whether an occurrence is a usage of `wanted`. */
export function matcherFor(db: Db, wanted: Definition, { wholeFamily }: SearchOptions): (found: Occurrence) => boolean {
  if (wanted.kind !== "def") return ({ definition }) => areTwinDefinitions(db, wanted, definition);
  const root = wholeFamily ? (traitItemOf(db, wanted.def) ?? wanted.def) : wanted.def;
  const isRoot = (def: DefId | undefined): boolean =>
    def !== undefined && (areTwins(db, root, def) || definesMacro(db, root, def) || definesMacro(db, def, root));
  return ({ definition }) => {
    if (definition.kind === "selfType") return isRoot(typeBehindSelf(db, definition.owner));
    return definition.kind === "def" && (isRoot(definition.def) || isRoot(traitItemOf(db, definition.def)));
  };
}

/** What the word of a usage means in the other crates that have its file. */
export function meaningsInOtherCrates(sema: Semantics, { file, start, end, occurrence }: Usage): Occurrence[] {
  return [...activeTokensAt(sema, file, start)].flatMap((token) => {
    if (crateOf(token.source) === crateOf(occurrence.at.source)) return [];
    // The `x` of `Point { x }` means both a field and a variable.
    const isAlike = ({ definition }: Occurrence): boolean => definition.kind === occurrence.definition.kind;
    const meanings = classify(sema, token, { start, end }).filter(isAlike);
    // An import or a macro's argument can name several items at once, and only one of them is being looked for.
    return meanings.length === 1 ? meanings : [];
  });
}

/** The name that `use path as name` or `extern crate … as name` gives, if the usage is the end of that path. */
function aliasGivenAt({ at }: Occurrence): string | undefined {
  const next = at.node.nextNonTrivia;
  return next?.parent.kind === "Rename" && next.text === "as" ? next.parent.name?.ident : undefined;
}

/** Declarations included: `occurrence.declares` tells them. A trait's item also finds the items that implement it. */
export function findUsages(sema: Semantics, definition: Definition, options: SearchOptions = {}): Usage[] {
  return inTextOrder([...usagesOf(sema, definition, options, () => sema)]);
}

/** A search of a large workspace keeps about twice as many memos. */
const MEMOS_PER_STRETCH = 60_000;

/** Like `findUsages`, in bounded memory: only what `keep` makes of each usage outlives the search of its file. */
export function mapUsages<Kept extends FileRange>(
  db: Db,
  definition: Definition,
  options: SearchOptions,
  keep: (sema: Semantics, usage: Usage) => Kept | undefined,
): Kept[] {
  let sema = new Semantics(db);
  const startFile = (): Semantics => {
    db.limitGrowth(MEMOS_PER_STRETCH);
    return (sema = new Semantics(db));
  };
  const kept: Kept[] = [];
  for (const usage of usagesOf(sema, definition, options, startFile)) {
    const value = keep(sema, usage);
    if (value) kept.push(value);
  }
  return inTextOrder(kept);
}

function inTextOrder<T extends FileRange>(ranges: readonly T[]): T[] {
  return uniqueBy(ranges, ({ file, start }) => `${start} ${file}`).sort((a, b) =>
    a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1,
  );
}

function* usagesOf(
  outer: Semantics,
  definition: Definition,
  options: SearchOptions,
  startFile: () => Semantics,
): Generator<Usage> {
  const { db } = outer;
  const matches = matcherFor(db, definition, options);
  const spellings = new Map(namesOf(outer, definition).map((name): [string, Usage["spelling"]] => [name, "name"]));
  for (const keyword of keywordsFor(db, definition)) spellings.set(keyword, "keyword");
  spellings.delete("");
  const parent =
    definition.kind === "def" && kindOf(db, definition.def) === "typeAlias" ? parentOf(db, definition.def) : undefined;
  const isAssociatedType = parent !== undefined && hasMembers(db, parent);
  // By file. A usage that one crate has found need not be looked at in the next.
  const usageEnds = new Map<FilePath, Set<number>>();
  for (const [word, spelling] of spellings) {
    // `Self` can only mean the type in a file that also names it.
    const files = word === "Self" && spelling === "keyword" ? new Set(usageEnds.keys()) : undefined;
    for (const area of areasFor(db, definition, options)) {
      if (files?.has(area.file) === false) continue;
      const ends = usageEnds.get(area.file) ?? new Set<number>();
      // A macro could make anything of a word, so only in libraries, where nothing is renamed, does its look decide.
      const goesByLook = isAssociatedType && db.crate(crateOf(area.source)).readOnly;
      const isSkipped = (text: string, hit: TextRange): boolean =>
        ends.has(hit.end) || (goesByLook && !looksLikeAssociatedType(text, hit));
      for (const found of occurrencesIn(startFile(), area, word, isSkipped)) {
        if (!matches(found.occurrence)) continue;
        usageEnds.set(found.file, ends.add(found.end));
        yield { ...found, spelling };
        const alias = aliasGivenAt(found.occurrence);
        if (alias !== undefined && !spellings.has(alias)) spellings.set(alias, "alias");
      }
    }
  }
}
