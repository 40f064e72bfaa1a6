/**
 * The part of the edit check that compares what names mean before and after. Renaming `b` to `a` in
 * `let a = 1; let b = 2; a + b` still compiles, but the first operand then means another variable.
 */
import { type FilePath, type FilePosition, type TextRange, touches } from "../../../base/text";
import { type Db, fileText } from "../../../inputs/db";
import { crateOf, isPrimitive, kindOf } from "../../../names";
import {
  type Definition,
  type Semantics,
  beside,
  classifyAt,
  contextOf,
  descend,
  isTurnedOff,
  targetsOf,
  traitItemOf,
} from "../../../semantics";
import type { Rewrite } from "../rewrite";
import { normalised } from "../../../syntax";

const WORD = /(?:'|r#)?(?:\p{ID_Start}|_(?=\p{ID_Continue}))\p{ID_Continue}*/gu;

/** A name after the change, and where what it means is declared. */
export interface Sighting extends FilePosition {
  readonly word: string;
  readonly targets: readonly FilePosition[];
  /** It is part of a path in active code and resolves to nothing. That is a fault if the change wrote it. */
  readonly mustResolve: boolean;
}

/**
 * Takes an impl's item for the trait's. `x.clone()` leads to `Clone::clone` where `x: T` and to an impl's `clone` where
 * `x: String`, and moving it from the one to the other keeps its meaning.
 */
function canonical(db: Db, definition: Definition): Definition {
  const def = definition.kind === "def" ? traitItemOf(db, definition.def) : undefined;
  return def === undefined ? definition : { kind: "def", def };
}

function sight(sema: Semantics, position: FilePosition, word: string): Sighting | undefined {
  const cursor = classifyAt(sema, position);
  const token = cursor?.token.node;
  if (!cursor || !token || token.isTrivia || token.kind === "keyword") return undefined;
  // What is off in a secondary unit is judged in the main one.
  const { isSecondary } = sema.db.crate(crateOf(cursor.token.source));
  if (isSecondary && isTurnedOff(sema, beside(cursor.token, token.parent))) return undefined;
  // A word in a string that names nothing. `"{n}"` may rightly have become `"{n}", n = 1`; if `n` is really lost, the
  // body gains a fault.
  if (token.kind === "string" && cursor.occurrences.length === 0) return undefined;
  const targets = cursor.occurrences.flatMap(({ definition }): FilePosition[] => {
    // `Self` and `u8` are declared nowhere, and a module's position may be the top of a file, which edits disturb. So
    // these are compared by their kind alone.
    if (definition.kind === "selfType") return [{ file: "Self", offset: 0 }];
    if (definition.kind === "def" && (isPrimitive(definition.def) || kindOf(sema.db, definition.def) === "module")) {
      return [{ file: kindOf(sema.db, definition.def), offset: 0 }];
    }
    return targetsOf(sema, canonical(sema.db, definition)).map(({ file, focus }) => ({ file, offset: focus.start }));
  });
  const [copy] = cursor.occurrences.length === 0 && token.kind === "ident" ? descend(sema, cursor.token) : [];
  const mustResolve =
    copy?.node.parent.parent?.kind === "PathSegment" && !contextOf(sema, beside(copy, copy.node.parent)).inactive;
  return { ...position, word, targets, mustResolve };
}

function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map(normalised);
}

/** Only a name that the change writes or removes can be captured or lose its definition. Call before speculating. */
export function affectedWords(db: Db, rewrite: Rewrite): Set<string> {
  const removed = rewrite.replaced.flatMap(({ file, start, end }) =>
    wordsOf((fileText(db, file) ?? "").slice(start, end)),
  );
  const written = rewrite.inserted.flatMap(({ file, start, end }) =>
    wordsOf((rewrite.texts.get(file) ?? "").slice(start, end)),
  );
  return new Set([...removed, ...written]);
}

/** While speculating: the affected words within `ranges` of a new text. */
export function sightNames(
  sema: Semantics,
  file: FilePath,
  ranges: readonly TextRange[],
  words: ReadonlySet<string>,
): Sighting[] {
  return [...(fileText(sema.db, file) ?? "").matchAll(WORD)].flatMap(({ 0: word, index: offset }) => {
    const isAffected = words.has(normalised(word)) && ranges.some((range) => touches(range, offset));
    return (isAffected && sight(sema, { file, offset }, word)) || [];
  });
}

const samePlace = (a: FilePosition, b: FilePosition): boolean => a.file === b.file && a.offset === b.offset;

/** After speculating: the first name that lost or changed its meaning. */
export function compareNames(sema: Semantics, rewrite: Rewrite, sightings: readonly Sighting[]): string | undefined {
  for (const after of sightings) {
    const origin = rewrite.originOf(after);
    if (!origin) {
      if (after.mustResolve) return `\`${after.word}\` would not be found where it is needed.`;
      continue;
    }
    const before = sight(sema, origin, after.word);
    if (!before || before.targets.length === 0) continue;
    if (after.targets.length === 0) return `\`${after.word}\` would no longer be found.`;
    const wasRewritten = before.targets.some((target) => rewrite.replaces(target));
    const keepsMeaning = after.targets.some((target) => {
      const old = rewrite.originOf(target);
      // A target with no origin is a declaration that the change wrote. Moved code may use one, as an extracted `a + 1`
      // uses the new parameter `a`. Code that stays may do so only if its old declaration was replaced.
      return old ? before.targets.some((wanted) => samePlace(wanted, old)) : wasRewritten || !origin.untouched;
    });
    if (!keepsMeaning) return `\`${after.word}\` would come to mean something else.`;
  }
  return undefined;
}
