/** Rename: of any name in the workspace, and of a module because its file is renamed. */
import { posix } from "node:path";
import { uniqueBy } from "../../base/collections";
import type { FilePath, FilePosition, TextRange } from "../../base/text";
import { type Db, fileText } from "../../inputs/db";
import { crateOf, filesOfCrate, indexOf, isPrimitive, kindOf, sourceOf } from "../../names";
import {
  type Definition,
  type Semantics,
  classifyAt,
  definitionName,
  semanticsAt,
  sourcesOfFile,
  targetOfItem,
  traitItemOf,
  twinsOf,
} from "../../semantics";
import { mentions, nameSpelt } from "../../syntax";
import { type EditBuilder, type Outcome, Refusal, checkedChange } from "../edit";
import {
  type Usage,
  findUsages,
  matcherFor,
  meaningsInOtherCrates,
  rangesOfWord,
  workspaceCratesSeeing,
} from "../../ide/references/search";
import { hasCollision } from "./collisions";
import { usagesInMacroBodies } from "./macro-bodies";
import { moveModules, movesFor } from "./module-files";
import { parseNewName } from "./new-name";
import { editUsage } from "./usage-edits";

interface Subject {
  readonly definition: Definition;
  /** As it is spelt under the cursor, in NFC and without `r#`. */
  readonly word: string;
  /** The word is a name that an import gave, and only that is renamed. */
  readonly isAlias: boolean;
  readonly range: TextRange;
}

function whyNot(db: Db, definition: Definition, word: string): string | undefined {
  if (definition.kind === "helperAttribute") return `\`${word}\` is named by its derive macro.`;
  const def = definition.kind === "def" ? definition.def : definition.owner;
  if (isPrimitive(def)) return `\`${word}\` is a built-in type.`;
  if (definition.kind === "def" && indexOf(def) === 0) return "A crate gets its name from its manifest.";
  const crate = db.crate(crateOf(definition.kind === "def" ? (traitItemOf(db, def) ?? def) : def));
  return crate.origin === "workspace" ? undefined : `\`${word}\` is defined in the library \`${crate.name}\`.`;
}

function subjectAt(sema: Semantics, position: FilePosition): Subject {
  const cursor = classifyAt(sema, position);
  const word = nameSpelt(cursor?.token.node.parent.source.slice(cursor.range.start, cursor.range.end) ?? "");
  if (/^(self|Self|super|crate)$/.test(word)) throw new Refusal(`\`${word}\` is a keyword.`);
  const definition = cursor?.occurrences[0]?.definition;
  if (!cursor || !definition || !/^'?[\p{XID_Start}_]/u.test(word) || cursor.token.node.kind === "keyword") {
    throw new Refusal("There is no name here that can be renamed.");
  }
  const isCrate = definition.kind === "def" && !isPrimitive(definition.def) && indexOf(definition.def) === 0;
  const isAlias =
    definition.kind === "def" &&
    (isCrate ? cursor.token.node.parent.parent?.kind === "Rename" : definitionName(sema.db, definition) !== word);
  const reason = isAlias ? undefined : whyNot(sema.db, definition, word);
  if (reason !== undefined) throw new Refusal(reason);
  return { definition, word, isAlias, range: cursor.range };
}

/** What would be renamed, or why nothing can be. */
export function prepareRename(db: Db, position: FilePosition): { range: TextRange } | { refusal: string } {
  try {
    return { range: subjectAt(semanticsAt(db, position), position).range };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  }
}

function usagesToRename(sema: Semantics, { definition, word, isAlias }: Subject, builder: EditBuilder): Usage[] {
  const { db } = sema;
  const owner = definition.kind === "def" ? definition.def : definition.owner;
  const crates = workspaceCratesSeeing(db, isPrimitive(owner) ? owner : (traitItemOf(db, owner) ?? owner));
  const written = findUsages(sema, definition, { wholeFamily: true }).filter(
    ({ file, start, end }) => nameSpelt(fileText(db, file)?.slice(start, end) ?? "") === word,
  );
  const usages = uniqueBy(
    [...written, ...usagesInMacroBodies(sema, definition, word, crates)],
    ({ file, start }) => `${start} ${file}`,
  );
  const isDeclared = usages.some(({ occurrence }) =>
    isAlias ? occurrence.at.node.parent.parent?.kind === "Rename" : occurrence.declares,
  );
  if (!isDeclared) builder.refuse(`\`${word}\` is named by a macro or in a library, where it cannot be changed.`);
  // A macro may turn one argument into several names, and the others are used in files that are not edited.
  if (
    definition.kind !== "local" &&
    usages.some(({ occurrence: { at, declares } }) => declares && sourceOf(db, at.source).kind === "expansion")
  ) {
    for (const file of crates.flatMap((crate) => [...filesOfCrate(db, crate).keys()])) {
      if (mentions(fileText(db, file) ?? "", word)) builder.affected.add(file);
    }
  }
  return usages;
}

/**
 * One word may name another definition in each crate that has its file, and then all of those must be renamed:
 * `now()` calls `#[cfg(test)] fn now` in the library's test unit, and `#[cfg(not(test))] fn now` in its plain one.
 */
function usagesInAllCrates(
  sema: Semantics,
  first: Subject,
  builder: EditBuilder,
): { subjects: Subject[]; usages: Usage[] } {
  const { db } = sema;
  const { word } = first;
  const subjects = [first];
  const matchers = [matcherFor(db, first.definition, { wholeFamily: true })];
  const usages: Usage[] = [];
  for (const subject of subjects) {
    for (const usage of usagesToRename(sema, subject, builder)) {
      usages.push(usage);
      for (const other of meaningsInOtherCrates(sema, usage)) {
        if (matchers.some((matches) => matches(other))) continue;
        const { definition } = other;
        const isAlias = definitionName(db, definition) !== word && definition.kind === "def";
        const reason = isAlias ? undefined : whyNot(db, definition, word);
        if (reason !== undefined) builder.refuse(`In another build of the same code, ${reason}`);
        subjects.push({ ...first, definition, isAlias });
        matchers.push(matcherFor(db, definition, { wholeFamily: true }));
      }
    }
  }
  return { subjects, usages: uniqueBy(usages, ({ file, start }) => `${start} ${file}`) };
}

export function buildRename(db: Db, builder: EditBuilder, position: FilePosition, typed: string): void {
  const sema = semanticsAt(db, position);
  const subject = subjectAt(sema, position);
  const { definition, word } = subject;
  const name = parseNewName(typed, word.startsWith("'"));
  if (name.bare === word) return;
  const { subjects, usages } = usagesInAllCrates(sema, subject, builder);
  if (name.bare === "_" && (definition.kind !== "local" || usages.some(({ occurrence }) => !occurrence.declares))) {
    builder.refuse("Only a variable that is never used can be named `_`.");
  }
  if (hasCollision(sema, usages, word, name.bare)) builder.refuse(`The name \`${name.bare}\` is already taken there.`);
  for (const usage of usages) {
    editUsage(sema, builder.in(usage.file), usage, name.spelt(db.crate(crateOf(usage.occurrence.at.source)).edition));
  }
  if (definition.kind !== "def") return;
  // A glob import or a method can capture a name in a file that never mentions the old one.
  for (const crate of workspaceCratesSeeing(db, definition.def)) {
    for (const file of filesOfCrate(db, crate).keys()) {
      if ([...rangesOfWord(fileText(db, file) ?? "", name.bare)].length > 0) builder.affected.add(file);
    }
  }
  const modules = subjects.flatMap(({ definition: each, isAlias }) =>
    !isAlias && each.kind === "def" && kindOf(db, each.def) === "module" ? twinsOf(db, each.def) : [],
  );
  moveModules(db, builder, modules, name.bare);
}

export function rename(db: Db, position: FilePosition, newName: string): Outcome {
  return checkedChange(db, position.file, "meaning", (builder) => buildRename(db, builder, position, newName));
}

/** What else must change when the editor renames a module's file or folder. Undefined if it is no module's. */
export function renameForMove(db: Db, from: FilePath, to: FilePath): Outcome | undefined {
  const isFile = from.endsWith(".rs");
  const [oldName, newName] = [from, to].map((path) => posix.basename(path, ".rs"));
  if (
    posix.dirname(from) !== posix.dirname(to) ||
    isFile !== to.endsWith(".rs") ||
    oldName === "mod" ||
    newName === "mod"
  )
    return undefined;
  const [source] = (isFile ? [from] : [`${from}/mod.rs`, `${from}.rs`]).flatMap((file) => sourcesOfFile(db, file, 1));
  const module = source === undefined ? undefined : sourceOf(db, source).container;
  const declaration = module === undefined || indexOf(module) === 0 ? undefined : targetOfItem(db, module);
  if (module === undefined || !declaration || !movesFor(db, module, newName).some((move) => move.from === from))
    return undefined;
  const outcome = rename(db, { file: declaration.file, offset: declaration.focus.start }, newName);
  if ("refusal" in outcome) return outcome;
  const operations = outcome.change.operations?.filter(
    (operation) => operation.kind !== "move" || operation.from !== from,
  );
  return { change: { ...outcome.change, operations } };
}
