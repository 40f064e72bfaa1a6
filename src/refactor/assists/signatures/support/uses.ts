/** Every use of an item whose shape is about to change. */
import { uniqueBy } from "../../../../base/collections";
import { isKind } from "../../../../base/tags";
import { isBuiltinAttribute, kindOf } from "../../../../names";
import {
  type Definition,
  type Located,
  type Occurrence,
  type Semantics,
  beside,
  classify,
  definitionName,
  exprAt,
} from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { type EditBuilder, type Piece, fitted } from "../../../edit";
import { type Usage, findUsages, rangesOfWord, workspaceCratesSeeing } from "../../../../ide/references/search";
import { usagesInMacroBodies } from "../../../rename/macro-bodies";
import type { AssistContext } from "../../context";
import type { NestedEdits } from "./nested-edits";
import { spelledNode } from "./written";

/** Those in macros' rules too, but not the declaration. Their files join the check. */
export function usesEverywhere(sema: Semantics, builder: EditBuilder, definition: Definition): Usage[] {
  const { db } = sema;
  const owner = definition.kind === "def" ? definition.def : definition.owner;
  const crates = workspaceCratesSeeing(db, owner);
  const isStruct = definition.kind === "def" && kindOf(db, owner) === "struct";
  // Rules may serve several types, as long as they only mention them as types.
  const isCode = ({ at }: Occurrence): boolean =>
    !isStruct ||
    (isKind(at.node.parent.closest("Path")?.parent, "PathExpr", "TupleStructPat") &&
      !at.node.parent.parent?.nextSibling);
  const words = [definitionName(db, definition), ...(isStruct ? ["Self"] : [])];
  const inRules = words.flatMap((word) => usagesInMacroBodies(sema, definition, word, crates, isCode));
  const usages = uniqueBy(
    [...findUsages(sema, definition), ...inRules],
    ({ file, start }) => `${start} ${file}`,
  ).filter(({ occurrence }) => !occurrence.declares && !occurrence.at.node.parent.closest("Use"));
  for (const { file } of usages) builder.affected.add(file);
  return usages;
}

export function refuseGenerated(builder: EditBuilder, { file, occurrence }: Usage): never {
  return builder.refuse(
    `A macro puts together a use of \`${occurrence.at.node.text}\` in ${file}, which cannot be rewritten.`,
  );
}

/** The expression, pattern or type whose path ends in this usage. */
export function pathOwnerOf({ occurrence: { at } }: Usage): Located | undefined {
  const segment = at.node.parent.parent;
  const path = segment?.parent;
  return path?.kind === "Path" && path.segments.at(-1) === segment && path.parent ? beside(at, path.parent) : undefined;
}

export interface FunctionUse {
  readonly usage: Usage;
  /** A path where the function is not called but used as a value. */
  readonly at: Located<ast.CallExpr | ast.MethodCallExpr | ast.PathExpr>;
  readonly turbofish: ast.GenericArgList | undefined;
}

export function asFunctionUse(usage: Usage): FunctionUse | undefined {
  const { at } = usage.occurrence;
  const holder = at.node.parent.parent;
  if (holder?.kind === "MethodCallExpr") return { usage, at: beside(at, holder), turbofish: holder.genericArgList };
  const path = pathOwnerOf(usage)?.node;
  if (path?.kind !== "PathExpr" || holder?.kind !== "PathSegment") return undefined;
  return {
    usage,
    at: beside(at, path.parent?.kind === "CallExpr" ? path.parent : path),
    turbofish: holder.genericArgList,
  };
}

export function usesOfFunction(ctx: AssistContext, builder: EditBuilder, fn: ast.Fn): FunctionUse[] {
  const def = ctx.defOf(fn) ?? builder.refuse("The function's callers cannot be found.");
  return usesEverywhere(ctx.sema, builder, { kind: "def", def }).flatMap((usage) => asFunctionUse(usage) ?? []);
}

/** Where a parameter's argument is in a call's parentheses. `position` does not count `self`. */
export function argumentIndex(fn: ast.Fn, call: ast.SyntaxNode, position: number): number {
  return position + (call.kind === "CallExpr" && fn.paramList?.selfParam ? 1 : 0);
}

/** Puts a closure with the old signature where a function was used as a value. */
export function adaptWithClosure(
  sema: Semantics,
  builder: EditBuilder,
  edits: NestedEdits,
  { usage, at }: FunctionUse,
  params: readonly string[],
  body: (path: Piece) => Piece,
): void {
  const range = spelledNode(sema, at) ?? refuseGenerated(builder, usage);
  edits.rewrite(range, (copy) => fitted([`|${params.join(", ")}| `, body(copy(range))], at.node));
}

export function parameterNames(fn: ast.Fn): string[] {
  const names = (fn.paramList?.params ?? []).map(({ pat }, index) =>
    pat?.kind === "IdentPat" && pat.name && pat.name.text !== fn.name?.text ? pat.name.text : `arg${index}`,
  );
  return fn.paramList?.selfParam ? ["this", ...names] : names;
}

/** Whether something else dictates the signature: a trait, a foreign caller, a macro, or a twin under another `cfg`. */
export function hasFixedSignature(fn: ast.Fn): boolean {
  const container = fn.parent?.parent;
  if (container?.kind === "Trait" || (container?.kind === "Impl" && container.trait)) return true;
  if (container?.kind === "Impl" && container.attrs.some(({ pathText }) => pathText === "cfg")) return true;
  return !fn.body || fn.abi !== undefined || fn.attrs.some(constrainsShape);
}

export function constrainsShape({ pathText }: ast.Attr): boolean {
  if (pathText === "cfg") return true;
  if (/^(rustfmt|clippy|diagnostic)::/.test(pathText)) return false;
  return /^(no_mangle|export_name|proc_macro.*|test|panic_handler)$/.test(pathText) || !isBuiltinAttribute(pathText);
}

/** Whether `name` occurs in `area` where nothing is known of it, as in code that `cfg` turns off. */
export function hasUnseenMention(ctx: AssistContext, area: ast.SyntaxNode, name: string): boolean {
  return [...rangesOfWord(ctx.text, name, area)].some((hit) => {
    const token = area.tokenAt(hit.start, "right");
    if (token?.kind !== "ident" || token.previousNonTrivia?.text === ".") return false;
    return classify(ctx.sema, beside(ctx.root, token)).every(({ definition, declares, at }) => {
      const path = at.node.parent.closest("PathExpr");
      return definition.kind === "local" && !declares && !(path && exprAt(ctx.sema, beside(at, path)));
    });
  });
}
