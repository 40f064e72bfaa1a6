/** Lowers patterns, and brings what they bind into scope. */
import { assertNever } from "../../base/assert";
import type * as ast from "../../syntax";
import { itemData } from "../items";
import { lowerLiteral } from "../lower/literals";
import { identOf } from "../lower/type-refs";
import type { Binding, BindingId, ExprId, Pat, PatId } from "../model/body";
import type { SourceId } from "../model/ids";
import { simplePath } from "../model/type-ref";
import { kindOf } from "../registry";
import { lookupLexical } from "../resolve/lookup";
import { finishedWorld } from "../scopes";
import { type BodyContext, MISSING } from "./context";
import { lowerExpr } from "./expressions";

/** What one whole pattern binds, by name and hygiene. The alternatives of an or-pattern share their bindings through it. */
type Bound = Map<string, { name: string; hygiene: SourceId | undefined; binding: BindingId }>;

/** What `..` is lowered to. It is told from `_` by identity. */
const REST: Pat = { kind: "wildcard" };

function bringIntoScope(cx: BodyContext, bound: Bound): void {
  for (const { name, binding, hygiene } of bound.values()) cx.locals.declare(name, hygiene, binding);
}

/** `parent` locates a pattern that is missing. */
export function declarePattern(cx: BodyContext, node: ast.Pat | undefined, parent: ast.SyntaxNode): PatId {
  const bound: Bound = new Map();
  const pat = lowerPat(cx, node, parent, bound);
  bringIntoScope(cx, bound);
  return pat;
}

export function declareSelf(cx: BodyContext, node: ast.SelfParam): PatId {
  const bound: Bound = new Map();
  const pat = bind(cx, node, node.name ?? node, "self", node.isMut && !node.isRef ? "mut" : "value", undefined, bound);
  bringIntoScope(cx, bound);
  return pat;
}

function bind(
  cx: BodyContext,
  node: ast.SyntaxNode,
  nameNode: ast.SyntaxNode,
  name: string,
  mode: Binding["mode"],
  inner: PatId | undefined,
  bound: Bound,
): PatId {
  const hygiene = cx.hygieneAt(nameNode)?.expansion;
  const key = hygiene === undefined ? name : `${name} ${hygiene}`;
  let binding = bound.get(key)?.binding;
  if (binding === undefined) {
    binding = (cx.bindings.push({ name, mode, patterns: [] }) - 1) as BindingId;
    cx.bindingModules[binding] = cx.module;
    bound.set(key, { name, hygiene, binding });
  }
  const pat = cx.addPat(node, { kind: "binding", binding, inner });
  cx.bindings[binding].patterns.push(pat);
  cx.map.bindingNames.set(pat, { source: cx.source, start: nameNode.start, end: nameNode.end });
  return pat;
}

function namesConstant(cx: BodyContext, name: string): boolean {
  const def = lookupLexical(finishedWorld(cx.db), cx.module, name, "value");
  if (def === undefined) return false;
  const kind = kindOf(cx.db, def);
  if (kind !== "struct" && kind !== "variant") return kind === "const";
  const data = itemData(cx.db, def);
  return "shape" in data && data.shape === "unit";
}

function lowerIdentPat(cx: BodyContext, node: ast.IdentPat, bound: Bound): PatId {
  const name = identOf(node.name);
  const { isRef, isMut, pat } = node;
  const isShorthand = node.parent?.kind === "RecordPatField" && !node.parent.nameRef;
  if (!isRef && !isMut && !pat && !isShorthand && namesConstant(cx, name)) {
    return cx.addPat(node, { kind: "path", path: simplePath(name) });
  }
  const inner = pat && lowerPat(cx, pat, node, bound);
  return bind(
    cx,
    node,
    node.name ?? node,
    name,
    isRef ? (isMut ? "refMut" : "ref") : isMut ? "mut" : "value",
    inner,
    bound,
  );
}

function lowerPat(cx: BodyContext, node: ast.Pat | undefined, parent: ast.SyntaxNode, bound: Bound): PatId {
  if (!node) return cx.addPat({ start: parent.end, end: parent.end }, MISSING);
  if (node.kind === "IdentPat") return lowerIdentPat(cx, node, bound);
  let inner: PatId | undefined;
  if (node.kind === "ParenPat" || node.kind === "GroupPat") {
    if (node.kind === "ParenPat" && node.pat?.kind === "RestPat")
      return cx.addPat(node, { kind: "tuple", elements: [], rest: 0 });
    inner = lowerPat(cx, node.pat, node, bound);
  } else if (node.kind === "MacroPat") {
    const lowerRoot = (root: ast.Root): PatId =>
      lowerPat(cx, root.kind === "PatRoot" ? root.pat : undefined, root, bound);
    inner = node.macroCall && cx.expand(node.macroCall, "pattern", lowerRoot);
  } else {
    return cx.addPat(node, patternOf(cx, node, bound));
  }
  if (inner === undefined) return cx.addPat(node, MISSING);
  cx.map.patIndex.add(cx.source, node, inner);
  return inner;
}

/** Whether the pattern is `..` or `name @ ..`. A macro may have written the dots. */
function isRest(cx: BodyContext, id: PatId): boolean {
  const pat = cx.pats[id];
  return pat === REST || (pat.kind === "binding" && pat.inner !== undefined && cx.pats[pat.inner] === REST);
}

function lowerElements(cx: BodyContext, nodes: readonly ast.Pat[], bound: Bound): { elements: PatId[]; rest?: number } {
  const pats = nodes.map((node) => lowerPat(cx, node, node, bound));
  const rest = pats.findIndex((pat) => isRest(cx, pat));
  return rest < 0 ? { elements: pats, rest: undefined } : { elements: pats.filter((pat) => !isRest(cx, pat)), rest };
}

/** A literal or a range's bound, as the expression that gives its value. */
function lowerValue(cx: BodyContext, node: ast.Pat): ExprId {
  if (node.kind === "PathPat") return cx.addExpr(node, { kind: "path", path: cx.types.path(node.path) });
  if (node.kind === "IdentPat") return cx.addExpr(node, { kind: "path", path: simplePath(identOf(node.name)) });
  if (node.kind === "ConstBlockPat") return lowerExpr(cx, node.block, node);
  if (node.kind === "GroupPat" && node.pat) return lowerValue(cx, node.pat);
  if (node.kind !== "LiteralPat" || !node.literal) return cx.missingExpr(node);
  const operand = cx.addExpr(node.literal, { kind: "literal", literal: lowerLiteral(node.literal) });
  return node.isNegative ? cx.addExpr(node, { kind: "unary", operator: "-", operand }) : operand;
}

function patternOf(
  cx: BodyContext,
  node: Exclude<ast.Pat, ast.IdentPat | ast.ParenPat | ast.GroupPat | ast.MacroPat>,
  bound: Bound,
): Pat {
  const lower = (child: ast.Pat | undefined): PatId => lowerPat(cx, child, node, bound);
  switch (node.kind) {
    case "WildcardPat":
      return { kind: "wildcard" };
    case "RestPat":
      return REST;
    case "PathPat":
      return { kind: "path", path: cx.types.path(node.path) };
    case "LiteralPat":
    case "ConstBlockPat":
      return { kind: "literal", expr: lowerValue(cx, node) };
    case "RangePat": {
      const [start, end] = [node.lower, node.upper].map((bound) => bound && lowerValue(cx, bound));
      return { kind: "range", start, end, inclusive: node.op !== ".." };
    }
    case "TuplePat":
      return { kind: "tuple", ...lowerElements(cx, node.fields, bound) };
    case "TupleStructPat":
      return { kind: "tupleStruct", path: cx.types.path(node.path), ...lowerElements(cx, node.fields, bound) };
    case "RecordPat": {
      const fields = (node.fieldList?.fields ?? [])
        .filter((field) => cx.isActive(field))
        .map(({ nameRef, pat }) => ({
          name: identOf(nameRef ?? (pat?.kind === "IdentPat" ? pat.name : undefined)),
          pat: lower(pat),
        }));
      return { kind: "record", path: cx.types.path(node.path), fields, rest: node.fieldList?.restPat !== undefined };
    }
    case "SlicePat": {
      const pats = node.pats.map(lower);
      const rest = pats.findIndex((pat) => isRest(cx, pat));
      if (rest < 0) return { kind: "slice", prefix: pats, suffix: [] };
      return { kind: "slice", prefix: pats.slice(0, rest), middle: pats[rest], suffix: pats.slice(rest + 1) };
    }
    case "RefPat":
      return { kind: "reference", mutable: node.isMut, inner: lower(node.pat) };
    case "OrPat":
      return { kind: "or", alternatives: node.pats.map(lower) };
    case "BoxPat":
      // Unstable, so its bindings exist but get no type.
      lower(node.pat);
      return MISSING;
    default:
      return assertNever(node);
  }
}
