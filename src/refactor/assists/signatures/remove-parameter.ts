import { indentationAt, startsLine } from "../../../base/lines";
import type { FileRange } from "../../../base/text";
import { hasSideEffects } from "../../../flow";
import { type DefId, nameOf } from "../../../names";
import { type Located, beside, exprAt, scopeAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import { adjustedType, tyData, signatureOf, someType, typeAsSource } from "../../../types";
import { lifetimePositions } from "../../../types/regions";
import { type EditBuilder, type Piece, fitted } from "../../edit";
import { effectsOfSyntax } from "../common/evaluation";
import { BodyTree, anonymousLifetimes, isSelfTyped } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { type Copy, NestedEdits } from "./support/nested-edits";
import { commute } from "./support/ordering";
import { mayHaveNoticeableDrop } from "./support/type-facts";
import {
  type FunctionUse,
  adaptWithClosure,
  argumentIndex,
  hasFixedSignature,
  hasUnseenMention,
  parameterNames,
  refuseGenerated,
  usesOfFunction,
} from "./support/uses";
import { spelledNode, withItsComma, writtenList } from "./support/written";

/**
 * Whether the parameter matters though it is never read: for its destructor, for inference, or for an
 * elided lifetime.
 */
function servesSignature({ db }: AssistContext, fn: ast.Fn, def: DefId, param: ast.Param): boolean {
  const { params, written } = signatureOf(db, def);
  const index = (fn.paramList?.params.indexOf(param) ?? 0) + (fn.paramList?.selfParam ? 1 : 0);
  const type = params[index];
  const others = params.toSpliced(index, 1);
  const isImplTrait = param.type?.kind === "ImplTraitType";
  const isOnlyHere = (part: typeof type): boolean =>
    tyData(part).kind === "param" && !others.some((other) => someType(other, (each) => each === part));
  if (isImplTrait || mayHaveNoticeableDrop(db, type) || someType(type, isOnlyHere)) return true;
  const isNamed = fn.retType?.text.includes("'") && anonymousLifetimes(fn.retType).length === 0;
  const resultBorrows = !isNamed && (lifetimePositions(db, written) > 0 || anonymousLifetimes(fn.retType).length > 0);
  return resultBorrows && lifetimePositions(db, type) > 0 && !fn.paramList?.selfParam?.isRef;
}

/** The parameter's type, for an argument that takes its own from it. */
function typeToKeep({ db, sema }: AssistContext, argument: Located<ast.Expr>): string | undefined {
  const found = exprAt(sema, argument);
  if (!found || isSelfTyped(new BodyTree(sema, found.code), found.expr)) return undefined;
  return typeAsSource(db, adjustedType(found.code.types, found.expr), scopeAt(sema, argument).module);
}

function removeArgument(
  ctx: AssistContext,
  builder: EditBuilder,
  edits: NestedEdits,
  use: FunctionUse,
  call: Located<ast.CallExpr | ast.MethodCallExpr>,
  index: number,
): void {
  const { sema } = ctx;
  const { node } = call;
  const args = node.argList?.args ?? [];
  const list = node.argList && writtenList(sema, beside(call, node.argList));
  if (!list || list.entries.length !== args.length || index >= args.length) return refuseGenerated(builder, use.usage);
  const gone = withItsComma(list, index);
  const effects = effectsOfSyntax(sema, beside(call, args[index]));
  const isMetavariable = list.source.slice(gone.start, gone.end).includes("$");
  const annotation = typeToKeep(ctx, beside(call, args[index]));
  // The parameter may be all that gives a variable its type.
  const typesVariable = annotation !== undefined && effects?.uses.size !== 0;
  if (effects && !hasSideEffects(effects) && !isMetavariable && !typesVariable) return edits.replace(gone, "");

  // The argument is still evaluated, and in its turn.
  const statement = (copy: Copy): Piece => [
    "let _",
    annotation && `: ${annotation}`,
    " = ",
    copy(list.entries[index]),
    ";",
  ];
  const earlier = [
    ...(node.kind === "MethodCallExpr" && node.receiver ? [node.receiver] : []),
    ...args.slice(0, index),
  ];
  const whole = spelledNode(sema, call);
  const next: FileRange | undefined = list.entries.at(index + 1);
  if (whole && earlier.every((expr) => commute(effects, effectsOfSyntax(sema, beside(call, expr))))) {
    const isStatement =
      node.parent?.kind === "ExprStmt" &&
      node.parent.attrs.length === 0 &&
      call.source === sema.file(whole.file)?.source;
    const gap = startsLine(list.source, whole.start) ? `\n${indentationAt(list.source, whole.start)}` : " ";
    edits.rewrite(whole, (copy) => {
      const rest = copy(whole, [{ range: gone, with: "" }]);
      return isStatement ? [statement(copy), gap, rest] : fitted(["{ ", statement(copy), " ", rest, " }"], node);
    });
  } else if (next) {
    edits.rewrite({ ...next, start: list.entries[index].start }, (copy) => [
      "{ ",
      statement(copy),
      " ",
      copy(next),
      " }",
    ]);
  } else {
    builder.refuse(`A call in ${list.file} passes an argument with side effects, which cannot be kept in their order.`);
  }
}

export const removeUnusedParam = defineAssist({
  id: "remove_unused_param",
  kind: "refactor",
  doc: "Removes a parameter that the body never uses, and its argument from every call. An argument with side effects is still evaluated.",
  example: {
    before: "fn area(side: u32, $0unit: char) -> u32 { side * side }\nfn main() { area(2, 'm'); }",
    after: "fn area(side: u32) -> u32 { side * side }\nfn main() { area(2); }",
  },
  offer(ctx) {
    const param = ctx.nodeAtCursor("Param");
    const fn = param?.parent?.parent;
    const pat = param?.pat;
    if (!param || fn?.kind !== "Fn" || !fn.body || !fn.paramList || hasFixedSignature(fn)) return undefined;
    const { paramList } = fn;
    if (paramList.params.some(({ attrs }) => attrs.some(({ pathText }) => pathText === "cfg"))) return undefined;
    if (pat?.kind === "IdentPat" && !pat.pat) {
      const found = ctx.patOf(pat);
      const lowered = found?.code.body.pats[found.pat];
      if (
        lowered?.kind !== "binding" ||
        found?.code.body.exprs.some((expr) => expr.kind === "local" && expr.binding === lowered.binding)
      )
        return undefined;
      if (hasUnseenMention(ctx, fn.body, pat.name?.text ?? "")) return undefined;
    } else if (pat?.kind !== "WildcardPat") return undefined;
    const def = ctx.defOf(fn);
    if (def === undefined || servesSignature(ctx, fn, def, param)) return undefined;
    return {
      label: "Remove unused parameter",
      target: param,
      edit(builder) {
        const edits = new NestedEdits();
        const position = paramList.params.indexOf(param);
        const index = position + (paramList.selfParam ? 1 : 0);
        const list =
          writtenList(ctx.sema, beside(ctx.root, paramList)) ??
          builder.refuse(`The parameters of \`${nameOf(ctx.db, def)}\` do not parse.`);
        edits.replace(withItsComma(list, index), "");
        const names = parameterNames(fn);
        for (const use of usesOfFunction(ctx, builder, fn)) {
          const { node } = use.at;
          if (node.kind !== "PathExpr")
            removeArgument(ctx, builder, edits, use, beside(use.at, node), argumentIndex(fn, node, position));
          else
            adaptWithClosure(ctx.sema, builder, edits, use, names.with(index, "_"), (path) => [
              path,
              `(${names.toSpliced(index, 1).join(", ")})`,
            ]);
        }
        edits.applyTo(ctx.db, builder);
      },
    };
  },
});
