/** Help with typing and moving text. It needs only the file's syntax, so it never waits for analysis. */
import type * as lsp from "vscode-languageserver";
import { joinLines } from "../../ide/editing/join-lines";
import { matchingBrace } from "../../ide/editing/matching-brace";
import { type Direction, moveItem } from "../../ide/editing/move-item";
import { onCharacterTyped, onEnter, TRIGGER_CHARACTERS } from "../../ide/editing/typing";
import { defineRequest } from "../define";
import { toSnippetEdit } from "../convert/edits";
import { invalidParams } from "../connection/params";
import { syntaxTree } from "../text/syntax-trees";

interface DocumentParams {
  readonly textDocument: lsp.TextDocumentIdentifier;
}

export const joinLinesRequest = defineRequest({
  method: ["experimental/joinLines", "experimental/JoinLines"],
  requires: ["textDocument", "ranges"],
  capability: { experimental: { joinLines: true } },
  handle({ textDocument, ranges }: DocumentParams & { ranges: lsp.Range[] }, ctx): lsp.TextEdit[] {
    const file = ctx.file(textDocument);
    const edits = joinLines(
      syntaxTree(ctx, file),
      ranges.map((range) => file.textRange(range)),
      {
        joinAssignments: ctx.settings["joinLines.joinAssignments"],
        joinElseIf: ctx.settings["joinLines.joinElseIf"],
        removeTrailingComma: ctx.settings["joinLines.removeTrailingComma"],
        unwrapTrivialBlock: ctx.settings["joinLines.unwrapTrivialBlock"],
      },
    );
    return file.edits(edits);
  },
});

export const matchingBraceRequest = defineRequest({
  method: "experimental/matchingBrace",
  requires: ["textDocument", "positions"],
  capability: { experimental: { matchingBrace: true } },
  handle({ textDocument, positions }: DocumentParams & { positions: lsp.Position[] }, ctx): lsp.Position[] {
    const file = ctx.file(textDocument);
    const root = syntaxTree(ctx, file);
    return positions.map((position) => {
      const offset = matchingBrace(root, file.offset(position));
      return offset === undefined ? position : file.position(offset);
    });
  },
});

export const onEnterRequest = defineRequest({
  method: "experimental/onEnter",
  requires: ["textDocument", "position"],
  capability: { experimental: { onEnter: true } },
  handle({ textDocument, position }: lsp.TextDocumentPositionParams, ctx) {
    const file = ctx.file(textDocument);
    const edit = onEnter(syntaxTree(ctx, file), file.offset(position));
    // Whoever sends this request expects a snippet, since the cursor has to move.
    return edit ? [toSnippetEdit(file, edit, true)] : null;
  },
});

export const moveItemRequest = defineRequest({
  method: "experimental/moveItem",
  requires: ["textDocument", "range", "direction"],
  capability: { experimental: { moveItem: true } },
  handle({ textDocument, range, direction }: DocumentParams & { range: lsp.Range; direction: Direction }, ctx) {
    if (direction !== "Up" && direction !== "Down")
      throw invalidParams('The parameter `direction` must be "Up" or "Down".');
    const file = ctx.file(textDocument);
    const edits = moveItem(syntaxTree(ctx, file), file.textRange(range), direction);
    return edits.map((edit) => toSnippetEdit(file, edit, ctx.client.hasExtension("snippetTextEdit")));
  },
});

export const onTypeFormatting = defineRequest({
  method: "textDocument/onTypeFormatting",
  requires: ["textDocument", "position", "ch"],
  capability: {
    documentOnTypeFormattingProvider: {
      firstTriggerCharacter: TRIGGER_CHARACTERS[0],
      moreTriggerCharacter: TRIGGER_CHARACTERS.slice(1),
    },
  },
  handle({ textDocument, position, ch, options }: lsp.DocumentOnTypeFormattingParams, ctx): lsp.TextEdit[] | null {
    if (!ctx.settings["typing.triggerChars"]?.includes(ch)) return null;
    const file = ctx.file(textDocument);
    const step = options?.insertSpaces === false ? "\t" : " ".repeat(options?.tabSize > 0 ? options.tabSize : 4);
    const edit = onCharacterTyped(syntaxTree(ctx, file), file.offset(position), ch, step);
    return edit ? [file.edit(edit)] : null;
  },
});
