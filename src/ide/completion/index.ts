/**
 * Completion.
 *
 * The text is made to parse (cursor/patched-text.ts) and analysed in a speculation. Within a body that leaves every item
 * summary equal, so a request costs one inference of one body.
 */
import type { FilePosition, TextEdit } from "../../base/text";
import { isSubsequence } from "../../base/strings";
import { type Db, fileText } from "../../inputs/db";
import { type Located, Semantics, beside, descend } from "../../semantics";
import * as ast from "../../syntax";
import { type DocFormat, keywordDocs, renderDocs, renderedDocsOf } from "../describe";
import { insertImports } from "../imports";
import { completeAt } from "./dispatch";
import { patchedText, patchedAgain, wordAt } from "./cursor/patched-text";
import type { Completion, CompletionConfig, CompletionKey, Completions } from "./model";
import { Request, type Typing } from "./request";
import { type CursorSlot, slotOf } from "./cursor/slot";

export type * from "./model";

/** Macro calls nest, and each one that does not expand takes an attempt. */
const MAX_ATTEMPTS = 4;

/** Punctuation opens the list by itself only where a name must follow. */
function isTriggered(slot: CursorSlot, trigger: string | undefined): boolean {
  if (trigger === ".") return slot.kind === "member";
  if (trigger === "'") return slot.kind === "lifetime";
  if (trigger !== "(") return true;
  return slot.kind === "attribute" || slot.kind === "restriction";
}

/** Tries the token's copies in macros, and then the token as it is written. */
function bestRequest(
  sema: Semantics,
  typing: Typing,
  token: Located<ast.SyntaxToken>,
  trigger?: string,
): Request | undefined {
  const isLiteral = token.node.kind === "string" || token.node.parent.closest("Attr") !== undefined;
  const copies = isLiteral ? [] : descend(sema, token).filter(({ source }) => source !== token.source);
  const candidates = [...copies, token].flatMap((copy) => {
    const slot = slotOf(copy.node);
    return slot ? [{ copy, slot }] : [];
  });
  // A macro that also declares something by this name says less about it than one that uses it.
  candidates.sort((a, b) => Number(a.slot.kind === "binding") - Number(b.slot.kind === "binding"));
  let request: Request | undefined;
  for (const { copy, slot } of candidates) {
    request = new Request(sema, typing, copy);
    if (!isTriggered(slot, trigger)) break;
    completeAt(request, slot);
    if (request.items.some(({ kind }) => kind !== "snippet")) break;
  }
  return request;
}

/** `read` runs inside the speculation, where the request's ids and nodes hold. */
function withRequest<T>(
  db: Db,
  typing: Typing,
  trigger: string | undefined,
  read: (request: Request) => T,
): T | undefined {
  const { file, text, word } = typing;
  let patched: string | undefined = patchedText(text, word);
  for (let attempt = 0; attempt < MAX_ATTEMPTS && patched !== undefined; attempt++) {
    const outcome: { answer?: T; retry?: string } = db.speculateText(new Map([[file, patched]]), () => {
      const sema = new Semantics(db);
      const root = sema.file(file);
      const token = root?.node.tokenAt(word.start, "right");
      if (!root || !token) return {};
      const request = bestRequest(sema, typing, beside(root, token), trigger);
      if (request) return { answer: read(request) };
      return { retry: patchedAgain(token) };
    });
    if (outcome.retry === undefined) return outcome.answer;
    patched = outcome.retry;
  }
  return undefined;
}

function typingAt(db: Db, { file, offset }: FilePosition, config: CompletionConfig): Typing {
  const text = fileText(db, file) ?? "";
  const word = wordAt(text, offset);
  return { file, text, word, prefix: text.slice(word.start, offset), config };
}

/** The edits that bring `paths` into scope at a place. */
export function importEdits(
  db: Db,
  { file, offset }: FilePosition,
  paths: readonly string[],
  config: CompletionConfig,
): TextEdit[] {
  const root = new Semantics(db).file(file)?.node;
  return root ? insertImports(root.covering({ start: offset, end: offset }), paths, config.imports) : [];
}

/** `trigger` is the character whose typing caused the request. */
export function completions(
  db: Db,
  position: FilePosition,
  config: CompletionConfig,
  trigger?: string,
): Completions | undefined {
  const typing = typingAt(db, position, config);
  if (trigger === ":" && !typing.text.endsWith("::", position.offset)) return undefined;
  const found = withRequest(db, typing, trigger, ({ items, incomplete }) => ({ items, incomplete }));
  if (!found) return undefined;
  const best = found.items.sort((a, b) => b.score - a.score);
  const isCut = config.limit !== null && best.length > config.limit;
  const kept = isCut ? best.filter(({ filter }) => isSubsequence(typing.prefix, filter)).slice(0, config.limit) : best;
  const withImports = ({ imports, ...item }: Completion): Completion =>
    imports ? { ...item, edits: [...(item.edits ?? []), ...importEdits(db, position, imports, config)] } : item;
  return {
    range: typing.word,
    items: config.lazyImports ? kept : kept.map(withImports),
    incomplete: found.incomplete || isCut,
  };
}

/** `position` is the start of the word, which stays put while the user types on. */
export function completionDocs(
  db: Db,
  { file, offset }: FilePosition,
  config: CompletionConfig,
  key: CompletionKey,
  format: DocFormat,
): string | undefined {
  const text = fileText(db, file) ?? "";
  const word = { start: offset, end: ast.identEnd(text, text[offset] === "'" ? offset + 1 : offset) };
  const prefix = /\w+/.exec(key.label)?.[0] ?? "";
  return withRequest(db, { file, text, word, prefix, config }, undefined, ({ sema, items, definitions }) => {
    const keyword = key.kind === "keyword" ? keywordDocs(sema, prefix) : undefined;
    if (keyword) return renderDocs(sema, keyword, format);
    // Once an item is accepted, its label loses the parentheses that now follow it in the text.
    const alike = items.filter(({ filter, kind }) => filter === key.filter && kind === key.kind);
    const item = alike.find(({ label, note }) => label === key.label && note === key.note) ?? alike[0];
    const definition = item && definitions.get(item);
    return definition && renderedDocsOf(sema, definition, format);
  });
}
