import { bindingUses, effectsOf } from "../../../../flow";
import { type BindingId, type ExprId, bindsByRef } from "../../../../names";
import { type Code, beside, localsAt } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type TyId, Has, UNIT, displayType, has, isMutableRef, someType, tyData } from "../../../../types";
import { lifetimePositions } from "../../../../types/regions";
import { type EditBuilder, type Piece, block, joined, lifted, rust } from "../../../edit";
import { namesInUse } from "../../common/bindings";
import { genericNamesAround } from "../../common/motion";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { commentsIn, isPlainBlock } from "../../common/blocks";
import { freshName } from "../../common/fresh-name";
import { annotationFor } from "../support/type-facts";
import { type WrittenList, writtenList } from "../support/written";
import { type CapturedParam, capturedParams } from "./captures";

/** A function inside another has neither its generics nor its `unsafe`. */
function needsSurroundings(closure: ast.ClosureExpr): boolean {
  const fn = closure.closest("Fn");
  const generics = new Set(["Self", ...(fn ? genericNamesAround(fn) : [])]);
  if (closure.tokens().some(({ text }) => generics.has(text))) return true;
  return closure
    .ancestors()
    .some((node) => (node.kind === "Fn" && node.isUnsafe) || (node.kind === "BlockExpr" && node.modifier === "unsafe"));
}

/** Whether elided lifetimes say all that the closure's inferred ones did. */
function elisionSuffices(
  { db }: AssistContext,
  closure: ast.ClosureExpr,
  params: readonly TyId[],
  returns: TyId,
): boolean {
  const count = (type: TyId): number => lifetimePositions(db, type);
  const inputs = params.reduce((sum: number, type) => sum + count(type), 0);
  if (closure.retType?.text.includes("'static")) return true;
  // A string literal in the result would be cut down from `'static` to the argument's lifetime.
  if (count(returns) > 0) return inputs === 1 && !closure.tokens().some(ast.isStringToken);
  // One argument may be stored in another.
  const canStore = (type: TyId): boolean =>
    tyData(type).kind === "ref" &&
    (isMutableRef(type) || /Cell|Mutex|Sender/.test(displayType(db, type))) &&
    count(type) > 1;
  return !params.some((type) => canStore(type) && inputs > count(type));
}

/**
 * The arguments of each call, provided that the closure is only called, and only where its captures
 * are still in sight.
 */
function callsSeeing(
  ctx: AssistContext,
  code: Code,
  binding: BindingId,
  captured: readonly CapturedParam[],
): WrittenList[] | undefined {
  const lists = bindingUses(ctx.db, code.owner, binding).map(({ expr, capture }) => {
    const callee = code.exprSyntax(expr);
    const call = callee?.node.parent;
    if (!callee || capture || call?.kind !== "CallExpr" || !call.argList || !ctx.rangeOfExpr(code, expr))
      return undefined;
    const locals = localsAt(ctx.sema, callee)?.locals ?? [];
    const seesAll = captured.every((param) => locals.some((local) => local.binding === param.binding));
    return seesAll ? writtenList(ctx.sema, beside(callee, call.argList)) : undefined;
  });
  return lists.every((list) => list !== undefined) ? lists : undefined;
}

interface Signature {
  readonly params: readonly Piece[];
  readonly returns: Piece;
}

function signatureFor(
  ctx: AssistContext,
  closure: ast.ClosureExpr,
  code: Code,
  expr: ExprId,
  captured: readonly CapturedParam[],
): Signature | undefined {
  const info = code.types.closures.get(expr);
  const written = closure.paramList?.params ?? [];
  if (info?.params.length !== written.length) return undefined;
  const types = [...info.params, ...captured.map(({ type }) => type)];
  // A `dyn` would get a lifetime of its own in a signature.
  if (
    [...types, info.returns].some((type) => has(type, Has.param | Has.projection)) ||
    !elisionSuffices(ctx, closure, types, info.returns)
  )
    return undefined;
  const typeFor = (type: TyId, own: ast.Type | undefined): Piece => {
    if (own?.descendantsOfKind("InferType").length === 0) return own;
    return someType(type, (part) => tyData(part).kind === "dyn" && part !== tyData(type).args[0])
      ? undefined
      : annotationFor(ctx, type, closure);
  };
  const texts = types.map((type, index) => typeFor(type, written.at(index)?.type));
  const result = info.returns === UNIT ? "" : typeFor(info.returns, closure.retType?.type);
  if (texts.includes(undefined) || result === undefined) return undefined;
  const patterns = [...written.map(({ pat }) => pat), ...captured.map(({ pattern }) => pattern)];
  return {
    params: patterns.map((pattern, index) => [pattern, ": ", texts[index]]),
    returns: result === "" ? "" : [" -> ", result],
  };
}

/**
 * The variable that names the closure, if the function can take that name.
 * An item is seen in all of its block, and hidden by any variable.
 */
function namingBinding(ctx: AssistContext, closure: ast.ClosureExpr, code: Code): BindingId | undefined {
  const statement = closure.parent;
  const found =
    statement?.kind === "LetStmt" && !statement.type && statement.pat?.kind === "IdentPat"
      ? ctx.patOf(statement.pat)
      : undefined;
  const pat = found && code.body.pats[found.pat];
  if (pat?.kind !== "binding") return undefined;
  const { name, mode } = code.body.bindings[pat.binding];
  const isShared = code.body.bindings.filter((binding) => binding.name === name).length > 1;
  const isItem = code.body.exprs.some(
    (expr) => expr.kind === "path" && expr.path.segments.length === 1 && expr.path.segments[0].name === name,
  );
  return isShared || isItem || bindsByRef(mode) ? undefined : pat.binding;
}

function passCaptures(builder: EditBuilder, calls: readonly WrittenList[], captured: readonly CapturedParam[]): void {
  const added = captured.map(({ argument }) => argument).join(", ");
  for (const { entries, start } of calls)
    builder.insert(entries.at(-1)?.end ?? start + 1, entries.length > 0 ? `, ${added}` : added);
}

export const convertClosureToFn = defineAssist({
  id: "convert_closure_to_fn",
  kind: "refactor.rewrite",
  doc: "Turns a closure into a function. What it captures becomes further parameters, which each call passes.",
  example: {
    before: `
      fn main() {
          let mut total = 0u32;
          let mut add = |$0step: u32| total += step;
          add(2);
      }`,
    after: `
      fn main() {
          let mut total = 0u32;
          fn add(step: u32, total: &mut u32) {
              *total += step
          }
          add(2, &mut total);
      }`,
  },
  offer(ctx) {
    const closure = ctx.nodeAtCursor("ClosureExpr");
    const body = closure?.body;
    if (!closure?.paramList || !body || ctx.range.end > (closure.retType ?? closure.paramList).end) return undefined;
    if (closure.isAsync || closure.isStatic || closure.forBinder || needsSurroundings(closure)) return undefined;
    const statement = closure.ancestors().find((node) => node.parent?.kind === "BlockExpr");
    const found = ctx.exprOf(closure);
    if (!statement || !found) return undefined;
    const { code, expr } = found;
    const captured = capturedParams(ctx, code, expr);
    // Merely naming a variable, as in `let _ = name`, captures nothing.
    if (!captured || effectsOf(ctx.db, code.owner, [expr]).uses.size !== captured.length) return undefined;
    const binding = namingBinding(ctx, closure, code);
    const calls =
      captured.length === 0 ? [] : binding === undefined ? undefined : callsSeeing(ctx, code, binding, captured);
    const signature = calls && signatureFor(ctx, closure, code, expr, captured);
    if (!calls || !signature) return undefined;
    return {
      label: "Convert closure to fn",
      target: closure,
      edit(builder) {
        const taken = namesInUse(code.body);
        const own =
          binding !== undefined && statement.kind === "LetStmt" && statement.pat?.kind === "IdentPat"
            ? statement.pat.name?.text
            : undefined;
        const name =
          own ??
          freshName(
            "fun_name",
            (candidate) => taken.has(candidate) || statement.parent?.text.includes(candidate) === true,
          );
        const moved = lifted(
          body,
          captured.flatMap(({ edits }) => edits),
        );
        const comments = commentsIn(closure)
          .filter(({ start }) => start < body.start)
          .map(({ text }) => `${text}\n`);
        const header = rust`fn ${name}(${joined(signature.params, ", ")})${signature.returns}`;
        const fn = rust`${comments}${header} ${isPlainBlock(body) ? moved : block([moved], ctx.indentUnit)}`;
        if (own !== undefined)
          builder.replaceIndented({ start: statement.token("let")?.start ?? statement.start, end: statement.end }, fn);
        else {
          builder.insertBefore(statement, fn);
          builder.replace(closure, name);
        }
        passCaptures(builder, calls, captured);
      },
    };
  },
});
