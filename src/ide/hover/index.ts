/** Hover, and the web page that documents what is under the cursor. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, FileRange, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type Cursor, type Meaning, type Semantics, classifyAt, descend, semanticsAt } from "../../semantics";
import { containerPath, describeDefinition, keywordDocs, renderDocs, renderedDocsOf } from "../describe";
import { docLinkAt } from "../describe/doc-links";
import { type DocPage, docPageOf, languagePage } from "../describe/doc-pages";
import { type HoverActions, actionsFor } from "./actions";
import { type Card, type HoverOptions, cardsText } from "./card";
import { selectionCard, tokenCard } from "./code-cards";
import { notesOn, valueOfItem } from "./notes";

export type { HoverActions, HoverOptions };

export interface Hover {
  readonly range: TextRange;
  readonly text: string;
  readonly actions: HoverActions;
}

function definitionCard(sema: Semantics, meaning: Meaning, cursor: FilePosition, options: HoverOptions): Card {
  const { definition } = meaning;
  const value = definition.kind === "def" ? valueOfItem(sema, definition.def, meaning.instance) : undefined;
  return {
    definition,
    path: containerPath(sema.db, definition),
    code: describeDefinition(sema, definition, options) + (value === undefined ? "" : ` = ${value}`),
    notes: notesOn(sema, { kind: "definition", ...meaning, cursor }, options),
    docs: options.docs ? renderedDocsOf(sema, definition, options.format) : undefined,
  };
}

/** The keyword under the cursor, also in a macro's arguments, where only the expansion tells. */
function keywordAt(sema: Semantics, { token }: Cursor): string | undefined {
  return descend(sema, token).find(({ node }) => node.kind === "keyword")?.node.text;
}

function cardsAt(sema: Semantics, cursor: Cursor, position: FilePosition, options: HoverOptions): Card[] {
  const keyword = options.docs && options.keywordDocs ? keywordAt(sema, cursor) : undefined;
  const docs = keyword === undefined ? undefined : keywordDocs(sema, keyword);
  if (keyword !== undefined && docs) return [{ code: keyword, docs: renderDocs(sema, docs, options.format) }];
  if (cursor.occurrences.length > 0)
    return cursor.occurrences.map((meaning) => definitionCard(sema, meaning, position, options));
  for (const copy of cursor.token.node.isTrivia ? [] : descend(sema, cursor.token)) {
    const card = tokenCard(sema, copy, options);
    if (card) return [card];
  }
  return [];
}

/** A macro may give one token any number of meanings. */
const MAX_CARDS = 4;

export function hover(db: Db, { file, start, end }: FileRange, options: HoverOptions): Hover | undefined {
  const position = { file, offset: start };
  const sema = semanticsAt(db, position);
  const finish = (range: TextRange, all: readonly Card[]): Hover | undefined => {
    const cards = uniqueBy(all, ({ path, code }) => `${path} ${code}`).slice(0, MAX_CARDS);
    if (cards.length === 0) return undefined;
    return {
      range: { start: range.start, end: range.end },
      text: cardsText(cards, options.format),
      actions: actionsFor(sema, cards, options.actions),
    };
  };
  if (start !== end) {
    const root = sema.file(file);
    const selection = root && selectionCard(sema, root, { start, end }, options);
    return selection && finish(selection.range, [selection.card]);
  }
  const cursor = classifyAt(sema, position);
  if (!cursor) return undefined;
  const link = docLinkAt(sema, cursor.token, start);
  if (link)
    return finish(link.range, [
      definitionCard(sema, { definition: link.definition, declares: false }, position, options),
    ]);
  return finish(
    cursor.occurrences.length > 0 ? cursor.range : cursor.token.node,
    cardsAt(sema, cursor, position, options),
  );
}

export function externalDocs(db: Db, position: FilePosition): DocPage | undefined {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  if (!cursor) return undefined;
  const meanings = [docLinkAt(sema, cursor.token, position.offset) ?? [], cursor.occurrences].flat();
  const page = meanings.map(({ definition }) => docPageOf(db, definition)).find((found) => found !== undefined);
  const keyword = page ? undefined : keywordAt(sema, cursor);
  return keyword !== undefined && keywordDocs(sema, keyword) ? languagePage("keyword", keyword) : page;
}
