/** Words the calls that cannot run at compile time. */
import { type FlowFinding, type NonConstCallee, flowFindings } from "../../flow";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type Body, type BodySourceMap, type ConstRef, type DefId, type Expr, type Scope, crateOf } from "../../names";
import { type ItemRef, inferBody, traitOfItem } from "../../types";
import { type Part, type Report, type Site, expansionsAround, quotedType } from "../report";
import { hasRealStd, isUnderFailedAttribute } from "../silence/certainty";
import { mayLackOwnImpls } from "../silence/unseen-impls";
import { segmentPart } from "./path-parts";

function isDeclaredConst(db: Db, def: DefId): boolean {
  const data = names.itemData(db, def);
  return data.kind === "fn" && data.const === true;
}

function isCertain(db: Db, owner: DefId, callee: NonConstCallee): boolean {
  const crate = crateOf(owner);
  if (callee === "pointer") return true;
  if (callee === "formatting") return hasRealStd(db, crate);
  const { def, args } = callee;
  const isOfTrait = traitOfItem(db, def) !== undefined;
  const isFree = names.parentOf(db, def) === names.moduleOf(db, def);
  // With a feature, a trait or a whole impl may be `const`.
  if (names.usesFeature(db, crate) && (!isFree || isDeclaredConst(db, def))) return false;
  // An inherent `const fn` that we do not see would come before the trait's method.
  if (isOfTrait) return !mayLackOwnImpls(db, args.slice(0, 1));
  const isUnstable = names.findAttr(names.itemData(db, def), "unstable") !== undefined;
  return !isUnstable && !db.crate(crateOf(def)).incomplete && !isUnderFailedAttribute(db, def);
}

/** The syntax that stands for a call of a trait's method. */
function sugarOf(db: Db, expr: Expr, { def, args }: ItemRef): string | undefined {
  const on = quotedType(db, args[0]);
  if (/^deref(_mut)?$/.test(names.nameOf(db, def)) && expr.kind !== "methodCall") return `dereferencing ${on}`;
  if (expr.kind === "for") return "a `for` loop";
  if (expr.kind === "try") return "`?`";
  if (expr.kind === "index") return `indexing ${on}`;
  if (!("operator" in expr) || expr.operator === undefined) return undefined;
  return `\`${expr.operator}${expr.kind === "assign" ? "=" : ""}\` on ${on}`;
}

function messageFor(db: Db, expr: Expr, callee: NonConstCallee): string {
  if (callee === "pointer") return "a function pointer cannot be called in constant code";
  if (callee === "formatting") return "values cannot be formatted in constant code";
  const trait = traitOfItem(db, callee.def);
  const name = `\`${trait === undefined ? "" : `${names.nameOf(db, trait)}::`}${names.nameOf(db, callee.def)}\``;
  const sugar = trait === undefined ? undefined : sugarOf(db, expr, callee);
  if (sugar) return `${sugar} is not allowed in constant code: it calls ${name}, which is not \`const\``;
  const why = isDeclaredConst(db, callee.def) ? "is not yet stable as a `const fn`" : "is not a `const fn`";
  return `${name} ${why}, so constant code cannot call it`;
}

const callPart: Part = (node) => {
  if (node.kind === "ForExpr") return node.iterable;
  return node.kind === "MethodCallExpr" && node.nameRef ? { start: node.nameRef.start, end: node.end } : node;
};

export function describeConstCall(
  db: Db,
  { owner, exprs }: Body,
  map: BodySourceMap,
  { at, callee }: FlowFinding & { kind: "nonConstCall" },
): Omit<Report, "site"> | undefined {
  if (!("expr" in at) || !isCertain(db, owner, callee)) return undefined;
  // std's macros may use what is `const` only with a feature.
  const mayBeConst =
    typeof callee !== "string" && (isDeclaredConst(db, callee.def) || traitOfItem(db, callee.def) !== undefined);
  const { source, module } = map.exprs[at.expr];
  return {
    id: "non-const-call",
    message: messageFor(db, exprs[at.expr], callee),
    part: callPart,
    // A failed import may have been meant to replace the macro.
    orCalls: mayBeConst || !names.isScopeComplete(db, module) ? [] : expansionsAround(db, source),
  };
}

/** For an array's length, a const argument or a discriminant. These have no positions, so the callee's name is marked. */
export function checkConstantInType(db: Db, scope: Scope, constant: ConstRef, site: Site, reports: Report[]): void {
  if (constant.kind !== "expression" || !constant.text.includes("(")) return;
  const owner = names.anonymousConst(db, scope, constant.text);
  const { body, map } = names.bodyWithMap(db, owner);
  if (map.blocks.length + map.problems.length > 0 || inferBody(db, owner).errors.length > 0) return;
  for (const finding of flowFindings(db, owner)) {
    if (finding.kind !== "nonConstCall" || !("expr" in finding.at) || !isCertain(db, owner, finding.callee)) continue;
    const call = body.exprs[finding.at.expr];
    const callee = call.kind === "call" ? body.exprs[call.callee] : undefined;
    if (callee?.kind !== "path") continue;
    const spelling = callee.path.segments.map(({ name }) => name);
    const message = messageFor(db, call, finding.callee);
    reports.push({ id: "non-const-call", message, site, part: segmentPart(spelling, false) });
  }
}
