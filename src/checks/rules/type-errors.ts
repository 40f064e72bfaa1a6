/** Words what inference found, where nothing unseen could make it wrong. */
import { assertNever } from "../../base/assert";
import { addTo } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import {
  type Body,
  type DefId,
  type Expr,
  type Scope,
  crateOf,
  itemData,
  kindOf,
  membersOf,
  nameOf,
  pathOf,
} from "../../names";
import type * as ast from "../../syntax";
import { nameSpelt } from "../../syntax";
import * as types from "../../types";
import type { InferenceError, TyId } from "../../types";
import { hasRealStd } from "../silence/certainty";
import { type Part, type Report, counted, memberPart, namePart, quotedList, quotedType, writtenPath } from "../report";
import { mayHaveMissedImpl, mayLackOwnImpls, mayLackSomeImpl, mentionsDoubtfulType } from "../silence/unseen-impls";
import { similarName } from "../spelling";
import { describeNearMiss } from "./bounds/in-bodies";

const writtenFields = oncePer(({ fieldList }: ast.RecordExpr | ast.RecordPat) => {
  const byName = new Map<string, ast.SyntaxElement[]>();
  for (const field of fieldList?.fields ?? []) {
    const written = field.nameRef ?? field.lastToken;
    if (written) addTo(byName, nameSpelt(written.text), written);
  }
  return byName;
});

function fieldPart(name: string): Part {
  return (node) =>
    node.kind === "RecordExpr" || node.kind === "RecordPat" ? writtenFields(node).get(name) : namePart(node);
}

/** A long expression is marked where its value should have come from. */
const valuePart: Part = (node) => {
  if (node.kind === "BlockExpr" && node.tailExpr && node.modifier === undefined) return valuePart(node.tailExpr);
  if (node.kind === "BlockExpr" && !node.tailExpr) {
    return (node.parent?.kind === "Fn" ? node.parent.retType?.type : undefined) ?? node.lastToken;
  }
  const isLong = isKind(node, "IfExpr", "MatchExpr", "ForExpr", "WhileExpr", "LoopExpr") && node.text.includes("\n");
  return isLong ? node.firstToken : node;
};

function typesIn(finding: InferenceError): TyId[] {
  if (finding.kind === "mismatch") return [finding.expected, finding.actual];
  if (finding.kind === "unresolvedAssociatedItem") return [finding.owner];
  return "receiver" in finding ? [finding.receiver] : "type" in finding ? [finding.type] : [];
}

function isCertain(db: Db, owner: DefId, scope: Scope, finding: InferenceError): boolean {
  const crate = crateOf(scope.module);
  const involved = typesIn(finding);
  if (mentionsDoubtfulType(db, involved)) return false;
  const reached = (): TyId[] => involved.flatMap((ty) => types.autoderef(db, scope, ty));
  switch (finding.kind) {
    case "unresolvedMethod":
    case "unresolvedAssociatedItem":
      if (!hasRealStd(db, crate) || mayLackOwnImpls(db, reached())) return false;
      // `count.report()` is fine if a trait in scope has `report`, and an unexpanded macro implements that for `u32`.
      return !mayLackSomeImpl(db, crate) || !types.isItemNameKnown(db, scope, reached(), finding.name);
    case "privateItem":
      return hasRealStd(db, crate) && !mayLackSomeImpl(db, crate);
    case "mismatch":
      // `-> dyn Show` has an error of its own, and no value could fit it.
      if (types.tyData(finding.expected).kind === "dyn" && finding.expected === types.inferBody(db, owner).returns)
        return false;
      if (mayHaveMissedImpl(db, owner, involved)) return false;
      // An unseen `Deref` could explain it.
      return types.tyData(finding.expected).kind !== "ref" || !mayLackOwnImpls(db, reached());
    case "privateField":
      return !mayLackSomeImpl(db, crate);
    case "unresolvedField":
    case "notCallable":
    case "notDereferenceable":
      return !mayLackOwnImpls(db, reached());
    case "notIndexable":
      return !mayLackSomeImpl(db, crate) && hasRealStd(db, crate) && !mayLackOwnImpls(db, reached());
    default:
      return true;
  }
}

/** Tells `io::Error` from `fmt::Error`, which print alike. */
function namesakesIn(db: Db, expected: TyId, actual: TyId): string {
  const [a, b] = [types.tyData(expected), types.tyData(actual)];
  if (a.kind === "adt" && b.kind === "adt" && a.def !== b.def) {
    const [first, second] = [a.def, b.def].map((def) => pathOf(db, def).filter(Boolean).join("::"));
    return nameOf(db, a.def) === nameOf(db, b.def) ? `\n\`${first}\` and \`${second}\` are different types` : "";
  }
  const inner = a.args.map((arg, at) =>
    at < b.args.length && arg !== b.args[at] ? namesakesIn(db, arg, b.args[at]) : "",
  );
  return inner.find(Boolean) ?? "";
}

function mismatchCode(expr: Expr | undefined): string | undefined {
  if (expr?.kind === "return" && expr.value === undefined) return "E0069";
  return expr?.kind === "if" && expr.else === undefined ? "E0317" : undefined;
}

/** Closures and variadic functions have codes of their own. */
function argumentCountCode(db: Db, body: Body, at: types.BodyNode): string | undefined {
  if ("pat" in at) return "E0023";
  const call = body.exprs[at.expr];
  if (call.kind !== "call") return undefined;
  const callee = types.tyData(types.adjustedType(types.inferBody(db, body.owner), call.callee));
  if (callee.kind === "fnPointer") return callee.text.endsWith("...") ? "E0060" : undefined;
  if (callee.kind !== "fnDef") return "E0057";
  const data = itemData(db, callee.def);
  return data.kind === "fn" && data.variadic ? "E0060" : undefined;
}

function describe(db: Db, body: Body, scope: Scope, finding: InferenceError): Omit<Report, "site"> | undefined {
  const shown = (ty: TyId): string => quotedType(db, ty);
  const visibleNames = (items: readonly { name: string; visible: boolean }[]): string[] =>
    items.flatMap(({ name, visible }) => (visible ? name : []));
  const isPattern = "pat" in finding.at;
  switch (finding.kind) {
    case "unresolvedPath":
      return undefined; // Paths have a check of their own.
    case "mismatch": {
      const { expected, actual } = finding;
      const expr = "expr" in finding.at ? body.exprs[finding.at.expr] : undefined;
      const isInteger = expr?.kind === "literal" && expr.literal.kind === "int" && !expr.literal.suffix;
      const message = `mismatched types: expected ${shown(expected)}, found ${isInteger ? "an integer" : shown(actual)}${namesakesIn(db, expected, actual)}`;
      return { id: "type-mismatch", code: mismatchCode(expr), message, expected, actual, part: valuePart };
    }
    case "unresolvedMethod": {
      const { name, receiver, otherKindExists } = finding;
      const nearMiss = types.unmetMethodBound(db, scope, receiver, name);
      if (nearMiss) return describeNearMiss(db, scope, receiver, nearMiss.def, nearMiss.failure);
      return {
        id: "unresolved-method",
        message: `no method \`${name}\` on ${shown(receiver)}${otherKindExists ? ", but a field has that name" : ""}`,
        similar: otherKindExists
          ? undefined
          : () => similarName(name, visibleNames(types.methodsOn(db, scope, receiver))),
        otherKindExists,
        part: namePart,
      };
    }
    case "unresolvedField": {
      const { name, receiver, otherKindExists } = finding;
      const data = types.tyData(receiver);
      const isScalar = data.kind === "primitive" && data.text !== "str";
      return {
        id: "unresolved-field",
        code: otherKindExists ? "E0615" : isScalar ? "E0610" : undefined,
        message: `no field \`${name}\` on ${shown(receiver)}${otherKindExists ? ", but a method has that name" : ""}`,
        similar: otherKindExists
          ? undefined
          : () => similarName(name, visibleNames(types.fieldsOn(db, scope, receiver))),
        otherKindExists,
        part: namePart,
      };
    }
    case "unresolvedAssociatedItem": {
      const { name, owner } = finding;
      const data = types.tyData(owner);
      const variants = data.kind === "adt" && kindOf(db, data.def) === "enum" ? membersOf(db, data.def).names : [];
      const what = variants.length > 0 ? "variant or associated item" : "associated item";
      const similar = () =>
        similarName(name, [...variants, ...visibleNames(types.associatedItemsOn(db, scope, owner))]);
      const message = `no ${what} \`${name}\` on ${shown(owner)}`;
      return { id: "unresolved-assoc-item", message, similar, part: memberPart };
    }
    case "privateItem": {
      const { def } = finding;
      return { id: "private-item", code: "E0624", message: `\`${nameOf(db, def)}\` is private`, part: memberPart };
    }
    case "privateField": {
      const { owner, index } = finding.field;
      const data = owner === undefined ? undefined : itemData(db, owner);
      if (!data || !("fields" in data)) return undefined;
      const { name } = data.fields[index];
      const isAccess = "expr" in finding.at && body.exprs[finding.at.expr].kind === "field";
      const message = `field \`${name}\` of \`${data.name}\` is private`;
      const code = isAccess ? "E0616" : "E0451";
      return { id: "private-field", code, message, part: fieldPart(name) };
    }
    case "argumentCount": {
      const { expected, actual } = finding;
      return {
        id: "mismatched-arg-count",
        code: argumentCountCode(db, body, finding.at),
        message: `expected ${counted(expected, isPattern ? "field" : "argument")}, found ${actual}`,
        part: (node) => (isKind(node, "CallExpr", "MethodCallExpr") ? node.argList : node),
      };
    }
    case "noSuchField": {
      const { owner, name } = finding;
      const data = itemData(db, owner);
      const pat = "pat" in finding.at ? body.pats[finding.at.pat] : undefined;
      const isTupleAsRecord = "shape" in data && data.shape === "tuple" && pat?.kind === "record" && !pat.rest;
      return {
        id: "no-such-field",
        code: isPattern ? (isTupleAsRecord ? "E0769" : "E0026") : data.kind === "variant" ? "E0559" : undefined,
        message: `\`${data.name}\` has no field \`${name}\``,
        similar: () =>
          similarName(
            name,
            types.fieldsOf(db, owner).map((field) => field.name),
          ),
        def: owner,
        part: fieldPart(name),
      };
    }
    case "missingFields": {
      const message = `missing ${finding.names.length === 1 ? "field" : "fields"} ${quotedList(finding.names)}`;
      return { id: "missing-fields", code: isPattern ? "E0027" : undefined, message, part: writtenPath };
    }
    case "notCallable": {
      const part: Part = (node) => (node.kind === "CallExpr" ? node.callee : node);
      return { id: "expected-function", message: `expected a function, found ${shown(finding.type)}`, part };
    }
    case "notDereferenceable":
      return { id: "cannot-dereference", message: `${shown(finding.type)} cannot be dereferenced` };
    case "notIndexable":
      return {
        id: "unsupported-operator",
        code: "E0608",
        message: `${shown(finding.type)} cannot be indexed`,
        actual: finding.type,
      };
    default:
      return assertNever(finding);
  }
}

export function checkTypes(db: Db, body: Body, scopeAt: (at: types.BodyNode) => Scope, reports: Report[]): void {
  const { owner } = body;
  for (const finding of types.inferBody(db, owner).errors) {
    const scope = scopeAt(finding.at);
    if (!isCertain(db, owner, scope, finding)) continue;
    const details = describe(db, body, scope, finding);
    if (details) reports.push({ ...details, site: { owner, at: finding.at } });
  }
}
