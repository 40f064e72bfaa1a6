/** Finds the usages that are written in the rules of a macro, where a name only has a meaning once it is expanded. */
import { uniqueBy } from "../../base/collections";
import type { CrateId } from "../../inputs/crate-graph";
import { fileText } from "../../inputs/db";
import { type SourceId, filesOfCrate, itemData, sourceOf, sourceText } from "../../names";
import {
  type Definition,
  type Occurrence,
  type Semantics,
  classify,
  spelledRange,
  writtenRange,
} from "../../semantics";
import { mentions } from "../../syntax";
import { Refusal } from "../edit";
import { type Usage, matcherFor, rangesOfWord } from "../../ide/references/search";
import { CrateSurvey } from "../../ide/stats/crate-survey";

/** Expanding every macro of a crate is slow, and hardly ever needed. */
function isInSomeRules(sema: Semantics, crate: CrateId, word: string): boolean {
  return [...filesOfCrate(sema.db, crate)].some(([file, [source]]) => {
    const text = fileText(sema.db, file) ?? "";
    return (
      text.includes("macro") &&
      [...rangesOfWord(text, word)].some(({ start }) => {
        const tree = sema.root(source).tokenAt(start, "right")?.parent;
        // Rules may also stand in the arguments of another macro.
        return (
          tree?.kind === "TokenTree" &&
          /\bmacro(_rules)?\b/.test(tree.closest("MacroRules", "MacroDef", "MacroCall")?.text ?? "")
        );
      })
    );
  });
}

function expansionsOfCrate(sema: Semantics, crate: CrateId): SourceId[] {
  const survey = new CrateSurvey(sema.db, crate);
  survey.resolveItems();
  survey.lowerBodies();
  return survey.expansions;
}

export function usagesInMacroBodies(
  sema: Semantics,
  definition: Definition,
  word: string,
  crates: readonly CrateId[],
  isWanted: (occurrence: Occurrence) => boolean = () => true,
): Usage[] {
  const { db } = sema;
  if (!crates.some((crate) => isInSomeRules(sema, crate, word))) return [];
  const matches = matcherFor(db, definition, { wholeFamily: true });
  const usages: Usage[] = [];
  const others = new Set<string>();
  for (const source of crates.flatMap((crate) => expansionsOfCrate(sema, crate))) {
    const expansion = sourceOf(db, source);
    const macro = expansion.kind === "expansion" ? itemData(db, expansion.macro) : undefined;
    if (macro?.kind !== "macro" || !mentions(macro.definition, word)) continue;
    const text = sourceText(db, source);
    for (const { start, end } of rangesOfWord(text, word)) {
      const hit = { start: text.endsWith("r#", start) ? start - 2 : start, end };
      const spelled = writtenRange(db, { source, ...hit }) ? undefined : spelledRange(db, { source, ...hit });
      const node = spelled && sema.root(source).tokenAt(hit.start, "right");
      if (!spelled || !node || node.isTrivia) continue;
      const occurrences = classify(sema, { source, node }, hit);
      const occurrence = occurrences.find((each) => matches(each) && isWanted(each));
      if (occurrence) usages.push({ ...spelled, occurrence, spelling: "name" });
      else if (occurrences.length > 0) others.add(`${spelled.start} ${spelled.file}`);
    }
  }
  if (usages.some(({ start, file }) => others.has(`${start} ${file}`))) {
    throw new Refusal(`A macro's rules spell \`${word}\`, and in other calls of that macro it means something else.`);
  }
  return uniqueBy(usages, ({ start, file }) => `${start} ${file}`);
}
