/** Signature help: finds the bracketed list that the cursor is in, and which of its elements is being written. */
import type { FilePosition } from "../../base/text";
import type { Db } from "../../inputs/db";
import {
  type Located,
  Semantics,
  ancestorsThroughMacros,
  beside,
  descend,
  rangeOf,
  writtenRange,
} from "../../semantics";
import * as ast from "../../syntax";
import { type DocFormat, type FnSignature, renderedDocsOf } from "../describe";
import { type Help, type ListCursor, helpFor } from "./lists";

export interface SignatureHelp extends FnSignature {
  /** Past the last parameter when there are too many arguments. */
  readonly active: number;
  readonly docs: string | undefined;
}

const BRACKETS: Partial<Record<ast.SyntaxKind, string>> = {
  ArgList: "()",
  TupleExpr: "()",
  ParenExpr: "()",
  TuplePat: "()",
  ParenPat: "()",
  TupleStructPat: "()",
  GenericArgList: "<>",
  RecordExprFieldList: "{}",
  RecordPatFieldList: "{}",
};

function cursorIn(sema: Semantics, list: Located, offset: number): ListCursor | undefined {
  const { node } = list;
  const brackets = BRACKETS[node.kind];
  const open = brackets && node.token(brackets[0]);
  if (!open || offset < open.end || !writtenRange(sema.db, rangeOf(beside(list, open)))) return undefined;
  const close = node.token(brackets[1]);
  if (close && offset > close.start) return undefined;
  const commas = node.elements.filter((element) => element.isToken && element.text === ",");
  const before = commas.filter(({ end }) => end <= offset);
  const from = before.at(-1)?.end ?? open.end;
  const to = commas[before.length]?.start ?? node.end;
  const element = node.children.find(({ start, end }) => from <= start && end <= to);
  return { list, index: before.length, count: commas.length + 1, element };
}

function helpAround(sema: Semantics, token: Located<ast.SyntaxToken>, cursorOffset: number): Help | undefined {
  let offset = cursorOffset;
  let { source } = token;
  for (const at of ancestorsThroughMacros(sema, beside(token, token.node.parent))) {
    if (at.source !== source) [source, offset] = [at.source, at.node.start];
    const cursor = cursorIn(sema, at, offset);
    const help = cursor && helpFor(sema, cursor);
    if (help) return help;
    // Inside a long closure or block, the call around it is no longer what the user is writing.
    const isBlock = at.node.kind === "BlockExpr" || at.node.kind === "MatchArmList";
    if (isBlock && at.node.text.includes("\n") && at.node.start < offset && offset < at.node.end) return undefined;
    if (ast.isItem(at.node) && at.node.kind !== "MacroCall") return undefined;
  }
  return undefined;
}

/** Without a `format`, no documentation is looked up. */
export function signatureHelp(
  db: Db,
  { file, offset }: FilePosition,
  format: DocFormat | undefined,
): SignatureHelp | undefined {
  const sema = new Semantics(db);
  const root = sema.file(file);
  const touched = root?.node.tokenAt(offset, "left");
  const token = touched?.isTrivia ? touched.previousNonTrivia : touched;
  if (!root || !token) return undefined;
  for (const copy of descend(sema, beside(root, token))) {
    const help = helpAround(sema, copy, copy.range.end - Math.max(token.end - offset, 0));
    if (!help) continue;
    const { text, params, active, def } = help;
    return {
      text,
      params,
      active,
      docs: format && def !== undefined ? renderedDocsOf(sema, { kind: "def", def }, format) : undefined,
    };
  }
  return undefined;
}
