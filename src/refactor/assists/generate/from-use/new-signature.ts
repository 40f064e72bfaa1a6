/** The signature that a call asks for. */
import { snakeCase } from "../../../../base/strings";
import { isOneOf } from "../../../../base/tags";
import { type DefId, itemData } from "../../../../names";
import { type Code, type Located, beside, exprAt, patAt, typeOfExpr } from "../../../../semantics";
import * as ast from "../../../../syntax";
import {
  type TyId,
  UNIT,
  UNKNOWN,
  adtTy,
  declaredType,
  hasUnknown,
  mapChildren,
  signatureOf,
  someType,
  tyData,
  tupleTy,
} from "../../../../types";
import { hasLifetimes } from "../../../../types/regions";

import { type Fragment, type Piece, joined, rust } from "../../../edit";
import { pointsMutably } from "../../common/type-shapes";
import type { AssistContext } from "../../context";
import { freshLifetime, freshName, wordsIn } from "../../common/fresh-name";
import { angled } from "../../common/motion/generics";
import { stdEnumOf } from "../../common/std-enums";
import { neededGenerics } from "./new-generics";
import { Holes, typeInTermsOf } from "./uses";

export type Call = ast.CallExpr | ast.MethodCallExpr;

export interface Destination {
  readonly module: DefId;
  /** The type whose impl gets the function. */
  readonly owner?: TyId;
  /** It is the impl that the call is in, whose parameters are then in scope. */
  readonly isSameImpl?: boolean;
}

/** The name that an argument suggests. */
function suggestedName(node: ast.Expr | undefined): string {
  switch (node?.kind) {
    case "PathExpr":
      return node.path?.segments.at(-1)?.nameRef?.ident ?? "";
    case "FieldExpr":
      return node.nameRef?.ident ?? "";
    case "MethodCallExpr":
      return /^(clone|into|to_\w+|as_\w+|unwrap)$/.test(node.nameRef?.ident ?? "")
        ? suggestedName(node.receiver)
        : (node.nameRef?.ident ?? "");
    case "RefExpr":
    case "PrefixExpr":
    case "CastExpr":
    case "TryExpr":
    case "AwaitExpr":
    case "ParenExpr":
      return suggestedName(node.expr);
    default:
      return "";
  }
}

function parameterNames(ctx: AssistContext, args: readonly ast.Expr[]): string[] {
  const taken = new Set<string>();
  return args.map((arg) => {
    const suggested = snakeCase(suggestedName(arg));
    const isUsable = /^\p{L}/u.test(suggested) && !ast.isKeyword(suggested, ctx.edition);
    const name = freshName(suggested === "self" ? "this" : isUsable ? suggested : "arg", (each) => taken.has(each));
    taken.add(name);
    return name;
  });
}

/** As much as a pattern tells. */
function typeMatchedBy(ctx: AssistContext, pat: Located<ast.Pat>): TyId {
  const { node } = pat;
  if (node.kind === "TuplePat") return tupleTy(node.fields.map((field) => typeMatchedBy(ctx, beside(pat, field))));
  const found = patAt(ctx.sema, pat);
  const named = found?.code.types.patPaths.get(found.pat);
  if (named) return mapChildren(declaredType(ctx.db, named.def), () => UNKNOWN);
  return found?.code.types.patTypes[found.pat] ?? UNKNOWN;
}

/** The first pattern that takes apart what `node` is given, unless a written type says more. */
function patternFor(node: ast.SyntaxNode | undefined): ast.Pat | undefined {
  if (node?.kind === "MatchExpr") return node.matchArmList?.arms[0]?.pat;
  return node?.kind === "LetExpr" || (node?.kind === "LetStmt" && !node.type) ? node.pat : undefined;
}

/** What the place of an expression asks of its value; `UNKNOWN` if it could be anything. */
function wantedType(ctx: AssistContext, code: Code, located: Located<ast.Expr>): TyId {
  const { parent } = located.node;
  if (parent?.kind === "ExprStmt") return UNIT;
  if (parent?.kind === "AwaitExpr" || parent?.kind === "ParenExpr")
    return wantedType(ctx, code, beside(located, parent));
  if (parent?.kind === "TryExpr") {
    const outer = itemData(ctx.db, code.owner).kind === "fn" ? signatureOf(ctx.db, code.owner).written : UNKNOWN;
    const data = tyData(outer);
    const value = wantedType(ctx, code, beside(located, parent));
    return data.kind === "adt" && stdEnumOf(ctx.db, outer)
      ? adtTy(ctx.db, data.def, [hasUnknown(value) ? UNIT : value, ...data.args.slice(1)])
      : UNKNOWN;
  }
  const pat = patternFor(parent);
  if (pat) return typeMatchedBy(ctx, beside(located, pat));
  if (
    parent?.kind === "BinExpr" &&
    parent.lhs === located.node &&
    parent.rhs &&
    isOneOf(parent.op, "<", ">", "!=", "==", "<=", ">=")
  ) {
    return typeOfExpr(ctx.sema, beside(located, parent.rhs)) ?? UNKNOWN;
  }
  const expr = exprAt(ctx.sema, located)?.expr;
  return expr === undefined ? UNKNOWN : code.types.expectedTypes[expr];
}

/**
 * The generic parameters in the types, and the associated types that are `loose`: a call could not
 * infer whose they are.
 */
function parametersIn(types: readonly TyId[], given: readonly TyId[]): { mentioned: TyId[]; loose: TyId[] } {
  const [direct, projections] = [new Set<TyId>(), new Set<TyId>()];
  const visit = (type: TyId): void => {
    const { kind, args } = tyData(type);
    if (kind === "param") direct.add(type);
    else if (kind === "projection") projections.add(type);
    else args.forEach(visit);
  };
  types.forEach(visit);
  const mentioned = [...direct];
  given.forEach(visit);
  const isLoose = (type: TyId): boolean => someType(type, (part) => tyData(part).kind === "param" && !direct.has(part));
  return { mentioned, loose: [...projections].filter(isLoose) };
}

/** From the qualifiers to the opening brace. */
export function signatureFor(
  ctx: AssistContext,
  code: Code,
  call: Located<Call>,
  name: string,
  to: Destination,
): Fragment {
  const { db } = ctx;
  const { node } = call;
  const args = node.argList?.args ?? [];
  const inTerms = (type: TyId): TyId =>
    to.owner === undefined || to.isSameImpl ? type : typeInTermsOf(ctx, to.owner, type);
  const types = args.map((arg) => inTerms(typeOfExpr(ctx.sema, beside(call, arg)) ?? UNKNOWN));
  const result = inTerms(wantedType(ctx, code, call));
  const isMethod = node.kind === "MethodCallExpr";

  const { mentioned, loose } = parametersIn([...types, result], to.owner === undefined ? [] : [inTerms(to.owner)]);
  const generics = neededGenerics(db, code.owner, mentioned, to.module, to.isSameImpl);

  // Elision settles where the result borrows from only if there is `self` or one plain reference.
  const lenders = types.filter((type) => hasLifetimes(db, type));
  const isElided =
    isMethod ||
    (lenders.length === 1 && tyData(lenders[0]).kind === "ref" && !hasLifetimes(db, tyData(lenders[0]).args[0]));
  const used = wordsIn(`${generics.params.join()} ${node.closest("Impl")?.genericParamList?.text}`);
  const shared =
    hasLifetimes(db, result) && !isElided && lenders.length > 0 ? freshLifetime((each) => used.has(each)) : undefined;
  const resultLifetime = shared ?? (isElided ? undefined : "'static");

  const standIns = new Map<TyId, string>();
  for (const type of loose) {
    const standIn = freshName("T", (each) => used.has(each));
    used.add(standIn);
    standIns.set(type, standIn);
  }
  const holes = new Holes(ctx, to.module, standIns);
  const params = parameterNames(ctx, args).map((param, index): Piece => {
    // One lifetime both on and behind a `&mut` would keep the referent borrowed for good.
    const outer = pointsMutably(types[index]) && hasLifetimes(db, tyData(types[index]).args[0]) ? undefined : shared;
    return [
      `${param}: `,
      holes.type(types[index], { outer, inner: shared, position: "parameter", selfName: generics.selfName }),
    ];
  });
  const isSelf = result === to.owner && (to.isSameImpl || tyData(result).args.length === 0);
  const returns = isSelf
    ? "Self"
    : holes.type(result, { outer: resultLifetime, inner: resultLifetime, selfName: generics.selfName });
  const caller = itemData(db, code.owner);
  const isConst = caller.kind === "fn" ? caller.const : !node.closest("ClosureExpr");
  const qualifier = node.parent?.kind === "AwaitExpr" ? "async " : isConst ? "const " : "";
  const list = joined(isMethod ? ["&self", ...params] : params, ", ");
  const where = generics.clauses.map((clause) => `${ctx.indentUnit}${clause}\n`).join("");
  const declared = angled([...(shared ? [shared] : []), ...generics.params, ...standIns.values()]);
  const arrow = result === UNIT ? "" : [" -> ", returns];
  return rust`${qualifier}fn ${name}${declared}(${list})${arrow}${where ? `\nwhere\n${where}` : " "}`;
}
