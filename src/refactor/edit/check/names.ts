/** The part of the edit check that compares what names mean before and after. */
import { type FilePath, type FilePosition, type TextRange, touches } from "../../../base/text";
import { type Db, fileText } from "../../../inputs/db";
import { isPrimitive, kindOf } from "../../../names";
import {
  type Definition,
  Semantics,
  beside,
  classifyAt,
  contextOf,
  descend,
  targetsOf,
  traitItemOf,
} from "../../../semantics";
import type { Rewrite } from "../rewrite";

const WORD = /(?:'|r#)?(?:\p{ID_Start}|_(?=\p{ID_Continue}))\p{ID_Continue}*/gu;

/** A name after the change, and where what it means is declared. */
export interface Sighting extends FilePosition {
  readonly word: string;
  readonly targets: readonly FilePosition[];
  /** It is a kind of name that always has a definition. */
  readonly mustResolve: boolean;
}

/** Code that moves between generic and concrete types still calls "the same" method of the trait. */
function canonical(db: Db, definition: Definition): Definition {
  const def = definition.kind === "def" ? traitItemOf(db, definition.def) : undefined;
  return def === undefined ? definition : { kind: "def", def };
}

function sight(sema: Semantics, position: FilePosition, word: string): Sighting | undefined {
  const cursor = classifyAt(sema, position);
  const token = cursor?.token.node;
  if (!cursor || !token || token.isTrivia || token.kind === "keyword") return undefined;
  // A format capture may have become a named argument. One that is lost shows as a fault of the body.
  if (token.kind === "string" && cursor.occurrences.length === 0) return undefined;
  const targets = cursor.occurrences.flatMap(({ definition }): FilePosition[] => {
    // These have no place of their own, or one that any edit at the top of a file would move.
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
  return text.match(WORD) ?? [];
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
    const isAffected = words.has(word) && ranges.some((range) => touches(range, offset));
    return (isAffected && sight(sema, { file, offset }, word)) || [];
  });
}

const samePlace = (a: FilePosition, b: FilePosition): boolean => a.file === b.file && a.offset === b.offset;

/** After speculating: the first name that lost or changed its meaning. */
export function compareNames(db: Db, rewrite: Rewrite, sightings: readonly Sighting[]): string | undefined {
  const sema = new Semantics(db);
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
      // Moved code may be given a new declaration, such as a parameter. Code that stays may not,
      // unless its own is gone.
      return old ? before.targets.some((wanted) => samePlace(wanted, old)) : wasRewritten || !origin.untouched;
    });
    if (!keepsMeaning) return `\`${after.word}\` would come to mean something else.`;
  }
  return undefined;
}
