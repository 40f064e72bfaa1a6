/** Hints that show a type: of a variable, a `_`, a link in a chain of calls, or a closure's result. */
import { isPrimitive, nameOf } from "../../names";
import { exprAt, inferredType, patAt, scopeAt, targetOfItem, typeOfExpr } from "../../semantics";
import type * as ast from "../../syntax";
import { type TyId, UNIT, UNKNOWN, adtOf, displayTypeParts, tyData, typeAsSource } from "../../types";
import { type Hints, type LabelPart, insertion } from "./hint";

function typeLabel(hints: Hints, node: ast.SyntaxNode, prefix: string, type: TyId): LabelPart[] {
  const { db, options } = hints;
  const scope = scopeAt(hints.sema, hints.at(node));
  const parts = displayTypeParts(db, type, {
    maxLength: options.maxLength ?? undefined,
    hint: true,
    scope,
    lifetimes: true,
  });
  const linked = parts.map(({ text, def }) =>
    options.detailed && def !== undefined && !isPrimitive(def) ? { text, target: targetOfItem(db, def) } : { text },
  );
  return prefix === "" ? linked : [{ text: prefix }, ...linked];
}

function sourceText(hints: Hints, node: ast.SyntaxNode, type: TyId): string | undefined {
  return hints.options.detailed ? typeAsSource(hints.db, type, scopeAt(hints.sema, hints.at(node)).module) : undefined;
}

function declarationOf(pat: ast.SyntaxNode | undefined): ast.LetStmt | ast.Param | undefined {
  const parent = pat?.parent;
  return parent?.kind === "LetStmt" || parent?.kind === "Param" ? parent : undefined;
}

/** `Point::new()`, `Point { .. }` and `Point(..)?` already say what they make. */
function namesItsType(hints: Hints, value: ast.Expr | undefined, type: TyId): boolean {
  while (value?.kind === "TryExpr") value = value.expr;
  const callee = value?.kind === "CallExpr" ? value.callee : value;
  const path = callee?.kind === "PathExpr" || callee?.kind === "RecordExpr" ? callee.path : undefined;
  const def = adtOf(type);
  if (!path || def === undefined) return false;
  const segment = path.segments.slice(-2).find(({ nameRef }) => nameRef?.ident === nameOf(hints.db, def));
  return segment !== undefined && (tyData(type).args.length === 0 || segment.genericArgList !== undefined);
}

function isHidden(hints: Hints, pat: ast.IdentPat, type: TyId): boolean {
  const { options } = hints;
  const declaration = declarationOf(pat);
  if (declaration?.kind === "Param") return options.hideClosureParameter;
  const value = declaration?.initializer;
  if (options.hideClosureInitialization && value?.kind === "ClosureExpr") return value.body?.kind === "BlockExpr";
  return options.hideNamedConstructor && namesItsType(hints, value, type);
}

export function hintBindingType(hints: Hints, pat: ast.IdentPat): void {
  const { options } = hints;
  const name = options.types && !declarationOf(pat)?.type && pat.name && hints.written(pat.name);
  if (!name) return;
  const { node: root } = hints.file;
  if (hints.source !== hints.file.source) {
    // An attribute macro may bind a parameter again, or put a name of its own in the place of the user's.
    const original = root.covering(name);
    if (root.source.slice(name.start, name.end) !== pat.name?.text) return;
    if (original.kind !== "TokenTree" && (original.parent?.kind !== "IdentPat" || declarationOf(original.parent)?.type))
      return;
  }
  const found = patAt(hints.sema, hints.at(pat));
  const lowered = found?.code.body.pats[found.pat];
  if (!found || lowered?.kind !== "binding") return;
  const type = found.code.types.bindingTypes[lowered.binding];
  if (type === UNKNOWN || isHidden(hints, pat, type)) return;

  const declaration = declarationOf(pat);
  const text = declaration && !pat.isRef && !pat.pat && hints.written(declaration) && sourceText(hints, pat, type);
  const atLineEnd = options.typesAtLineEnd && declaration?.kind === "LetStmt";
  const lineEnd = atLineEnd ? root.source.indexOf("\n", name.end) : name.end;
  hints.add({
    offset: lineEnd < 0 ? root.source.length : lineEnd,
    kind: "type",
    label: typeLabel(hints, pat, options.renderColons ? ": " : "", type),
    padding: options.renderColons && !atLineEnd ? undefined : "left",
    edits: text ? [insertion(name.end, `: ${text}`)] : undefined,
  });
}

export function hintPlaceholder(hints: Hints, node: ast.InferType): void {
  const range = hints.options.types && !hints.options.hideInferredTypes && hints.written(node);
  const type = range ? inferredType(hints.sema, hints.at(node)) : undefined;
  if (!range || type === undefined || type === UNKNOWN) return;
  const text = sourceText(hints, node, type);
  const edits = text === undefined ? undefined : [{ start: range.start, end: range.end, text }];
  hints.add({ offset: range.end, kind: "type", label: typeLabel(hints, node, "= ", type), padding: "left", edits });
}

const LINE_BREAK_THEN_DOT = /[ \t]*(?:\/\/.*)?\n(?:\s|\/\/.*\n)*\.(?!\.)/y;

export function hintChain(hints: Hints, expr: ast.Expr): void {
  const { parent } = expr;
  if (!hints.options.chains || expr.kind === "RecordExpr") return;
  if (parent?.kind !== "MethodCallExpr" && parent?.kind !== "FieldExpr" && parent?.kind !== "AwaitExpr") return;
  const range = hints.written(expr);
  if (!range) return;
  LINE_BREAK_THEN_DOT.lastIndex = range.end;
  const type = LINE_BREAK_THEN_DOT.test(hints.file.node.source) ? typeOfExpr(hints.sema, hints.at(expr)) : undefined;
  if (type === undefined || type === UNKNOWN) return;
  const adt = adtOf(type);
  const isUnitStruct = adt !== undefined && expr.text === nameOf(hints.db, adt);
  if (isUnitStruct) return;
  hints.add({ offset: range.end, kind: "type", label: typeLabel(hints, expr, "", type), padding: "left" });
}

export function hintClosureReturn(hints: Hints, closure: ast.ClosureExpr): void {
  const wanted = hints.options.closureReturns;
  const hasBlock = closure.body?.kind === "BlockExpr";
  if (wanted === "never" || closure.retType || (wanted === "with_block" && !hasBlock)) return;
  const params = closure.paramList && hints.written(closure.paramList);
  const body = closure.body && hints.written(closure.body);
  const found = params && exprAt(hints.sema, hints.at(closure));
  const type = found?.code.types.closures.get(found.expr)?.returns;
  if (!params || !body || type === undefined || type === UNKNOWN || type === UNIT) return;
  const text = sourceText(hints, closure, type);
  const braces = hasBlock ? [] : [insertion(body.start, "{ "), insertion(body.end, " }")];
  const edits = text === undefined ? undefined : [insertion(params.end, ` -> ${text}`), ...braces];
  hints.add({ offset: params.end, kind: "type", label: typeLabel(hints, closure, " -> ", type), edits });
}
