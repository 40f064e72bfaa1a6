import { encloses } from "../../../base/text";
import { type Located, type Semantics, beside, exprAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import { type EditBuilder, type Piece, joined } from "../../edit";
import { rangesOfWord } from "../../../ide/references/search";
import { BodyTree, anonymousLifetimes, genericNamesAround, isCoerced, isSelfTyped } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { freshName } from "../common/fresh-name";
import { addGenericParam } from "./support/generic-lists";
import { type FunctionUse, argumentIndex, hasFixedSignature, refuseGenerated, usesOfFunction } from "./support/uses";
import { spelledToken, withItsComma, writtenList } from "./support/written";

/** What may lie between a parameter and an `impl Trait` in its type. Bounds, `<T as Trait>` and `fn(T)` may not. */
const TRANSPARENT = new Set<ast.SyntaxNode["kind"]>([
  "RefType",
  "PtrType",
  "SliceType",
  "ArrayType",
  "TupleType",
  "ParenType",
  "PathType",
  "Path",
  "PathSegment",
  "GenericArgList",
  "TypeArg",
]);

function parameterHolding(type: ast.Type, fn: ast.Fn): ast.Param | undefined {
  for (let at = type.parent; at; at = at.parent) {
    if (at.kind === "Param") return at.parent === fn.paramList ? at : undefined;
    if (!TRANSPARENT.has(at.kind) || (at.kind === "PathSegment" && at.nextSibling)) return undefined;
  }
  return undefined;
}

/**
 * The only mention of the parameter besides its bounds, if that is a whole type.
 * Words are counted, so that macros hide none.
 */
function soleMention(
  ctx: AssistContext,
  fn: ast.Fn,
  name: ast.Name,
  predicates: readonly ast.WherePred[],
): ast.PathType | undefined {
  const declaring = new Set([name.start, ...predicates.map(({ start }) => start)]);
  const tokens = [...rangesOfWord(ctx.text, name.text, fn)]
    .flatMap(({ start }) => (declaring.has(start) ? [] : (fn.tokenAt(start, "right") ?? [])))
    .filter((token) => token.kind === "ident");
  const type = tokens.length === 1 ? tokens[0].parent.closest("PathType") : undefined;
  return type?.text === name.text ? type : undefined;
}

/** Whether the argument would have the same type if the turbofish did not say so. */
function hasOwnType(sema: Semantics, argument: Located<ast.Expr>): boolean {
  const found = exprAt(sema, argument);
  if (!found) return false;
  const tree = new BodyTree(sema, found.code);
  return !isCoerced(tree, found.expr) && isSelfTyped(tree, found.expr);
}

function dropFromTurbofish(
  ctx: AssistContext,
  builder: EditBuilder,
  { usage, at, turbofish }: FunctionUse,
  index: number,
  argument: number,
): void {
  const given = turbofish?.args.filter(({ kind }) => kind !== "LifetimeArg")[index];
  if (!turbofish || !given) return;
  const value = at.node.kind === "PathExpr" ? undefined : at.node.argList?.args[argument];
  if (given.text !== "_" && !(value && hasOwnType(ctx.sema, beside(at, value)))) {
    builder.refuse(`A use in ${usage.file} relies on naming the type, which \`impl Trait\` does not allow.`);
  }
  const list = writtenList(ctx.sema, beside(at, turbofish)) ?? refuseGenerated(builder, usage);
  const range =
    list.entries.length === 1 ? { start: usage.end, end: list.end } : withItsComma(list, turbofish.args.indexOf(given));
  builder.in(list.file).delete(range);
}

function removePredicates(builder: EditBuilder, fn: ast.Fn, gone: readonly ast.WherePred[]): void {
  const clause = fn.whereClause;
  if (!clause || !fn.body || gone.length === 0) return;
  const lastKept = clause.predicates.findLast((predicate) => !gone.includes(predicate));
  if (!lastKept)
    return builder.replace(
      { start: clause.firstToken?.previousNonTrivia?.end ?? clause.start, end: fn.body.start },
      " ",
    );
  for (const [index, predicate] of clause.predicates.entries()) {
    if (!gone.includes(predicate)) continue;
    if (predicate.start < lastKept.start)
      builder.delete({ start: predicate.start, end: clause.predicates[index + 1].start });
    else builder.delete({ start: clause.predicates[index - 1].end, end: predicate.end });
  }
}

export const replaceNamedGenericWithImpl = defineAssist({
  id: "replace_named_generic_with_impl",
  kind: "refactor.rewrite",
  doc: "Turns a type parameter into `impl Trait`, if it is only the type of one argument and its name is needed nowhere else.",
  example: {
    before: "fn copy_of<$0T: Clone>(value: &T) { value.clone(); }",
    after: "fn copy_of(value: &impl Clone) { value.clone(); }",
  },
  offer(ctx) {
    const param = ctx.nodeAtCursor("TypeParam");
    const fn = param?.parent?.parent;
    if (!param?.name || param.attrs.length > 0 || fn?.kind !== "Fn" || hasFixedSignature(fn)) return undefined;
    const { name } = param;
    const predicates = fn.whereClause?.predicates.filter(({ type }) => type?.text === name.text) ?? [];
    const bounds = [param, ...predicates].flatMap(({ typeBoundList }) => typeBoundList?.bounds ?? []);
    const mention = bounds.some(({ path, isMaybe }) => path && !isMaybe)
      ? soleMention(ctx, fn, name, predicates)
      : undefined;
    const holder = mention && parameterHolding(mention, fn);
    const list = fn.genericParamList;
    if (!mention || !holder || !list) return undefined;
    return {
      label: "Replace named generic with impl trait",
      target: param,
      edit(builder) {
        // In `Fn() -> u8 + Send` the result would swallow what follows.
        const ordered = bounds.toSorted((a, b) => Number(a.text.includes("->")) - Number(b.text.includes("->")));
        const needsOrder = bounds.slice(0, -1).some(({ text }) => /->\s*(&|\*|dyn\b)/.test(text));
        const type: Piece = ["impl ", joined(needsOrder ? ordered : bounds, " + ")];
        const isPointee = mention.parent?.kind === "RefType" || mention.parent?.kind === "PtrType";
        builder.replace(mention, isPointee && bounds.length > 1 ? ["(", type, ")"] : type);
        const written = list.params.length > 1 ? writtenList(ctx.sema, beside(ctx.root, list)) : undefined;
        builder.delete(written ? withItsComma(written, list.params.indexOf(param)) : list);
        removePredicates(builder, fn, predicates);
        const index = list.params.filter(({ kind }) => kind !== "LifetimeParam").indexOf(param);
        const position = fn.paramList?.params.indexOf(holder) ?? 0;
        for (const use of usesOfFunction(ctx, builder, fn))
          dropFromTurbofish(ctx, builder, use, index, argumentIndex(fn, use.at.node, position));
      },
    };
  },
});

function freeTypeName(fn: ast.Fn, bounds: ast.TypeBoundList): string {
  const initial =
    bounds.bounds
      .find(({ path, isMaybe }) => path && !isMaybe)
      ?.path?.segments.at(-1)
      ?.nameRef?.ident[0].toUpperCase() ?? "T";
  const taken = new Set([...(fn.text.match(/\w+/g) ?? []), ...genericNamesAround(fn)]);
  return freshName(initial, (name) => taken.has(name));
}

export const introduceNamedTypeParameter = defineAssist({
  id: "introduce_named_type_parameter",
  kind: "refactor.rewrite",
  doc: "Turns an `impl Trait` argument into a type parameter. Calls that have a turbofish get a `_` for it.",
  example: {
    before: "fn copy_of(value: &$0impl Clone) { value.clone(); }",
    after: "fn copy_of<C: Clone>(value: &C) { value.clone(); }",
  },
  offer(ctx) {
    const type = ctx.nodeAtCursor("ImplTraitType");
    const bounds = type?.typeBoundList;
    const fn = type?.closest("Fn");
    if (!type || !bounds || !fn?.paramList || !encloses(fn.paramList, type) || hasFixedSignature(fn)) return undefined;
    // A parameter's bounds can hold neither.
    if (bounds.descendantsOfKind("ImplTraitType").length > 0 || anonymousLifetimes(bounds).length > 0) return undefined;
    return {
      label: "Replace impl trait with generic",
      target: type,
      edit(builder) {
        const name = freeTypeName(fn, bounds);
        addGenericParam(builder, fn, [name, ": ", bounds], false);
        builder.replace(type.parent?.kind === "ParenType" ? type.parent : type, name);
        if (!fn.genericParamList) return;
        for (const { usage, at, turbofish } of usesOfFunction(ctx, builder, fn)) {
          if (!turbofish?.args.some(({ kind }) => kind !== "LifetimeArg")) continue;
          const close = spelledToken(ctx.sema, at, turbofish.lastToken) ?? refuseGenerated(builder, usage);
          builder
            .in(close.file)
            .insert(close.start, turbofish.lastToken?.previousNonTrivia?.text === "," ? " _" : ", _");
        }
      },
    };
  },
});
