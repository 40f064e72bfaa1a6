import { isKind } from "../../../base/tags";
import { type TextEdit, applyEdits } from "../../../base/text";
import { prettyPrint } from "../../../macros";
import * as names from "../../../names";
import type { SourceId } from "../../../names";
import { classify, classifyHere, expansionsOf } from "../../../semantics";
import type * as ast from "../../../syntax";
import { type Piece, fitted } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { freshName, wordsIn } from "../common/fresh-name";

/** Hygiene kept the macro's own variables and labels apart from the user's. Without it, they need other names. */
function renames(ctx: AssistContext, call: ast.MacroCall, source: SourceId): TextEdit[] {
  const { db, sema } = ctx;
  const root = sema.root(source);
  const used = wordsIn((call.closest("Fn") ?? call).text);
  const isOwn = (token: ast.SyntaxToken): boolean => names.hygieneOf(db, source, token.start)?.expansion === source;
  const tokens = root
    .tokens()
    .filter((token) => isKind(token, "ident", "lifetime") && used.has(token.text) && isOwn(token));
  const declared = tokens.filter((node) =>
    classifyHere(sema, { source, node }).some(
      ({ definition: { kind }, declares }) => declares && (kind === "local" || kind === "label"),
    ),
  );
  const taken = new Set([...used, ...wordsIn(root.source)]);
  return [...new Set(declared.map(({ text }) => text))].flatMap((old) => {
    const name = freshName(old, (each) => taken.has(each));
    taken.add(name);
    return tokens.flatMap((token) => {
      const kinds = classify(sema, { source, node: token }).map(({ definition }) => definition.kind);
      if (token.text !== old || !(kinds.includes("local") || kinds.includes("label"))) return [];
      return [{ start: token.start, end: token.end, text: kinds.includes("field") ? `${old}: ${name}` : name }];
    });
  });
}

/** Whether the expansion can be written out: std's own macros use what only they may, and `$crate` needs a name. */
function crateNames(ctx: AssistContext, source: SourceId, macro: names.DefId): Map<string, string> | undefined {
  const { db } = ctx;
  const { text } = names.expansionOf(db, source);
  const here = names.crateOf(source);
  const spelt = new Map<string, string>();
  for (const [, tag] of text.matchAll(/\$crate#(\w+)/g)) {
    const crate = db.graph.crates.find((each) => each.tag === tag);
    const name = crate && names.findPath(db, names.rootModule(crate.id), names.rootModule(here), { absolute: true });
    if (name === undefined) return undefined;
    spelt.set(tag, name);
  }
  const isStandard = db.crate(names.crateOf(macro)).origin === "std";
  return isStandard && /\$crate#\w+\s*::\s*(?!format_args\s*!|result\b|convert\b)/.test(text) ? undefined : spelt;
}

function placed(call: ast.MacroCall, root: ast.Root, text: string): { range: ast.SyntaxNode; content: Piece } {
  const { parent } = call;
  if (parent?.kind === "MacroType" || parent?.kind === "MacroPat") {
    const isLoose = root.kind === "PatRoot" ? root.pat?.kind === "OrPat" : /^(dyn|impl) .*\+/s.test(text);
    return { range: parent, content: isLoose ? `(${text})` : text };
  }
  if (parent?.kind !== "MacroExpr") return { range: call, content: text };
  if (root.kind !== "MacroStmts" || (root.statements.length === 0 && root.tailExpr))
    return { range: parent, content: fitted(text, parent) };
  const statement = parent.parent?.kind === "ExprStmt" && !root.tailExpr ? parent.parent : parent;
  return { range: statement, content: text };
}

export const inlineMacro = defineAssist({
  id: "inline_macro",
  kind: "refactor.inline",
  doc: "Replaces a call of a declarative macro with its expansion. The macro's own variables are renamed where they would meet yours.",
  example: {
    before: `
      macro_rules! double { ($e:expr) => { $e * 2 }; }
      fn area(side: u32) -> u32 { $0double!(side + 1) }`,
    after: `
      macro_rules! double { ($e:expr) => { $e * 2 }; }
      fn area(side: u32) -> u32 { (side + 1) * 2 }`,
  },
  offer(ctx) {
    const { db, sema } = ctx;
    const call = ctx.nodeAtCursor("MacroCall");
    if (!call?.tokenTree || ctx.range.start > call.tokenTree.start) return undefined;
    const attrs = [call, call.parent, call.parent?.parent].flatMap((node) =>
      node?.start === call.start || node?.kind === "ExprStmt" ? node.attrs : [],
    );
    const source = attrs.length > 0 ? undefined : expansionsOf(sema, ctx.located(call)).at(-1);
    const origin = source === undefined ? undefined : names.sourceOf(db, source);
    if (source === undefined || origin?.kind !== "expansion") return undefined;
    const data = names.itemData(db, origin.macro);
    const { text, error } = names.expansionOf(db, source);
    if (data.kind !== "macro" || data.style !== "rules" || data.builtin !== undefined || error !== undefined)
      return undefined;
    const crates = crateNames(ctx, source, origin.macro);
    if (!crates) return undefined;
    return {
      label: "Inline macro",
      target: call,
      edit(builder) {
        const printed = prettyPrint(applyEdits(text, renames(ctx, call, source)), (tag) => crates.get(tag) ?? "crate");
        const { range, content } = placed(call, sema.root(source), printed);
        if (printed === "") builder.deleteWithSpace(range);
        else builder.replaceIndented(range, content);
      },
    };
  },
});
