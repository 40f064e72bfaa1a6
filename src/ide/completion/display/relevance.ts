/** What the place of the cursor asks for, and how well an item answers it. */
import { isKind } from "../../../base/tags";
import { type Located, type Semantics, beside, exprAt, patAt } from "../../../semantics";
import * as ast from "../../../syntax";
import { type TyId, UNIT, UNKNOWN, haveSameConstructor, matchedType, tyData } from "../../../types";
import { calleeOf } from "../../describe";

export interface Expectation {
  readonly type?: TyId;
  /** Of the parameter, field or variable that the value goes to. */
  readonly name?: string;
}

export const NO_EXPECTATION: Expectation = {};

/** Scores for nearness. A fitting type or name outweighs any of them. */
export const Nearness = {
  /** The only sensible kind of thing here, such as a record's missing field. */
  required: 60,
  local: 30,
  own: 24,
  module: 20,
  trait: 16,
  keyword: 14,
  prelude: 12,
  indirect: 8,
  snippet: 6,
  import: 4,
  unlikely: 2,
} as const;

const EXACT_TYPE = 60;
const SIMILAR_TYPE = 40;
const SAME_NAME = 35;

/** Generic parameters and unknown parts match anything. This runs for every item, so it asks no solver. */
function isSimilar(a: TyId, b: TyId): boolean {
  if (a === b) return true;
  const [left, right] = [tyData(a), tyData(b)];
  if ([left.kind, right.kind].some((kind) => kind === "unknown" || kind === "param" || kind === "projection")) {
    return true;
  }
  if (!haveSameConstructor(a, b)) return false;
  if (isKind(left, "ref", "pointer") && isKind(right, "ref", "pointer") && right.mutable && !left.mutable) return false;
  return left.args.every((arg, index) => isSimilar(arg, right.args[index]));
}

export function typeFit({ type: expected }: Expectation, type: TyId | undefined): number {
  if (expected === undefined || type === undefined) return 0;
  if (type === expected) return EXACT_TYPE;
  const { kind } = tyData(type);
  const isOpen = kind === "param" || kind === "projection";
  return !isOpen && kind === tyData(expected).kind && isSimilar(type, expected) ? SIMILAR_TYPE : 0;
}

export function fit(expected: Expectation, name: string, type: TyId | undefined): number {
  return typeFit(expected, type) + (name === expected.name ? SAME_NAME : 0);
}

function expectedName(sema: Semantics, located: Located): string | undefined {
  const { node } = located;
  const { parent } = node;
  switch (parent?.kind) {
    case "RefExpr":
      return expectedName(sema, beside(located, parent));
    case "LetStmt":
      return parent.pat?.kind === "IdentPat" ? parent.pat.name?.ident : undefined;
    case "RecordExprField":
      return parent.nameRef?.ident;
    case "ArgList": {
      const call = parent.parent;
      if (call?.kind !== "CallExpr" && call?.kind !== "MethodCallExpr") return undefined;
      const callee = calleeOf(sema, beside(located, call));
      return callee?.names[parent.args.findIndex((arg) => arg === node) + callee.receivers]?.replace(/^_+/, "");
    }
    default:
      return undefined;
  }
}

/** `located` is the expression or pattern that the name at the cursor stands for. */
export function expectationAt(sema: Semantics, located: Located): Expectation {
  const { node } = located;
  const known = (type: TyId | undefined): TyId | undefined => (type === UNKNOWN || type === UNIT ? undefined : type);
  if (ast.isPat(node)) {
    const found = patAt(sema, beside(located, node));
    return { type: known(found && matchedType(found.code.types, found.pat)) };
  }
  const isCallee = node.parent?.kind === "CallExpr" && node.parent.callee === node;
  const value = isCallee ? beside(located, node.parent) : located;
  const found = exprAt(sema, value);
  return { type: known(found?.code.types.expectedTypes[found.expr]), name: expectedName(sema, value) };
}
