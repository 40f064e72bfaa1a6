/** Reports a type that nothing decides, and a name that two impls or traits provide. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { type Body, type DefId, type ExprId, type Scope, kindOf, nameOf, parentOf } from "../../../names";
import * as types from "../../../types";
import { type Ambiguity, type BodyNode, type InferenceResult, type ItemRef, type TyId, tyData } from "../../../types";
import { type Report, memberPart, namePart, quotedList, quotedType } from "../../report";
import { mayHaveUnseenProof } from "../../silence/unseen-impls";
import { headPart } from "./parts";
import { type Wording, quotedTrait } from "./wording";

/** The compiler's code depends on what it meets first, and for `text.parse()` that is the `F::Err` in the result. */
function waitsInResult(db: Db, { callees }: InferenceResult): boolean {
  return [...callees.values()].some(
    ({ def, args }) =>
      args.includes(types.UNKNOWN) && types.has(types.signatureOf(db, def).returns, types.Has.projection),
  );
}

function wordAmbiguity(db: Db, body: Body, result: InferenceResult, { at, type, waiting }: Ambiguity): Wording {
  const id = "type-annotations-needed";
  const number = types.displayType(db, type);
  if (number === "{integer}" || number === "{float}") {
    const example = number === "{float}" ? "f64" : "i32";
    return {
      id,
      code: "E0689",
      message: `a method is called on this number before its type is known: give it one, such as \`${example}\``,
    };
  }
  const named = "expr" in at ? (result.exprPaths.get(at.expr) ?? result.callees.get(at.expr)) : undefined;
  const isPath = "expr" in at && body.exprs[at.expr].kind === "path";
  const trait = named && isPath && named.args[0] === types.UNKNOWN ? types.traitOfItem(db, named.def) : undefined;
  if (named && trait !== undefined) {
    const [name, traitName] = [nameOf(db, named.def), nameOf(db, trait)];
    const message = `nothing says which impl of \`${traitName}\` is meant: write \`<Type as ${traitName}>::${name}\``;
    return { id, code: "E0790", message };
  }
  const pat = "pat" in at ? body.pats[at.pat] : undefined;
  const what =
    pat?.kind === "binding"
      ? `\`${body.bindings[pat.binding].name}\``
      : named
        ? `a generic argument of \`${nameOf(db, named.def)}\``
        : "this";
  const isWhollyOpen = tyData(type).kind === "canonical";
  const known = isWhollyOpen ? "" : `, beyond ${quotedType(db, type)}`;
  const bound = waiting.find((each) => tyData(each).kind === "traitRef");
  const hint =
    bound === undefined || !isWhollyOpen || types.subjectOf(bound) !== type
      ? ""
      : `\nany type that implements ${quotedTrait(db, bound)} would do`;
  const code = waitsInResult(db, result) ? "E0284" : bound === undefined ? "E0282" : "E0283";
  return {
    id,
    code,
    message: `type annotations needed: nothing decides the type of ${what}${known}${hint}`,
    actual: type,
  };
}

/** The type that a method call or a path such as `Type::name` looks the item up on. */
function searchedType(
  db: Db,
  body: Body,
  scope: Scope,
  result: InferenceResult,
  id: ExprId,
  { def, args }: ItemRef,
): TyId | undefined {
  const expr = body.exprs[id];
  if (expr.kind === "methodCall") return result.exprTypes[expr.receiver];
  const container = parentOf(db, def);
  if (expr.kind !== "path" || expr.path.trait || container === undefined) return undefined;
  if (kindOf(db, container) === "impl") return types.substitute(types.declaredType(db, container), args);
  if (kindOf(db, container) !== "trait" || (expr.path.segments.length < 2 && !expr.path.selfType)) return undefined;
  const qualifier = { ...expr.path, segments: expr.path.segments.slice(0, -1) };
  return types.resolveTrait(db, scope, qualifier) === undefined ? args[0] : undefined;
}

function wordRivals(db: Db, ty: TyId, rivals: readonly DefId[]): Wording {
  const name = nameOf(db, rivals[0]);
  const traits = rivals.flatMap((def) => types.traitOfItem(db, def) ?? []).map((trait) => nameOf(db, trait));
  const sources = traits.length === rivals.length ? quotedList(traits) : "several impls";
  return {
    id: "ambiguous-item",
    message: `\`${name}\` is ambiguous: ${quotedType(db, ty)} has it from ${sources}`,
    related: rivals.map((def) => ({ at: def, part: namePart, message: `one \`${name}\` is declared here` })),
  };
}

/** The compiler may tell impls apart by what such a type holds, or by the lifetimes in it. Inference sees neither. */
function isSeenInPart(ty: TyId): boolean {
  return types.someType(ty, (part) => isKind(tyData(part), "closure", "asyncBlock", "opaque", "fnPointer"));
}

export function checkAmbiguities(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  const { owner } = body;
  const result = types.inferBody(db, owner);
  const { ambiguity } = result;
  if (
    ambiguity &&
    reports.length === 0 &&
    !ambiguity.waiting.some((bound) => isSeenInPart(types.subjectOf(bound))) &&
    !mayHaveUnseenProof(db, scopeAt(ambiguity.at), [ambiguity.type, ...ambiguity.waiting])
  ) {
    const { at } = ambiguity;
    const isNamed = "expr" in at && (result.exprPaths.has(at.expr) || body.exprs[at.expr].kind === "methodCall");
    reports.push({
      ...wordAmbiguity(db, body, result, ambiguity),
      site: { owner, at },
      part: isNamed ? memberPart : headPart,
    });
  }
  for (const [expr, item] of result.isComplete ? [...result.callees, ...result.exprPaths] : []) {
    const scope = scopeAt({ expr });
    const ty = searchedType(db, body, scope, result, expr, item);
    const rivals =
      ty === undefined ? [] : types.rivalItems(db, scope, ty, item.def, body.exprs[expr].kind === "methodCall");
    if (ty === undefined || rivals.length === 0 || isSeenInPart(ty) || mayHaveUnseenProof(db, scope, [ty])) continue;
    reports.push({ ...wordRivals(db, ty, rivals), site: { owner, at: { expr } }, part: memberPart });
  }
}
