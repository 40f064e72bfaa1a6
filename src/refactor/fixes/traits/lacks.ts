/** Reads from a diagnostic which traits a type lacks. Deriving, bounding and implementing all start here. */
import { sameData } from "../../../base/equality";
import { isKind } from "../../../base/tags";
import type { Fault } from "../../../checks";
import type { DiagnosticId } from "../../../checks/catalogue";
import type { Db } from "../../../inputs/db";
import { type DefId, type Scope, bodyOf, itemData, parentOf, scopeOf, traitsInScope } from "../../../names";
import { defAt, scopeAt } from "../../../semantics";
import * as ast from "../../../syntax";
import * as types from "../../../types";
import { type Failure, type Predicate, type Reason, type TyId, leafOf, subjectOf, tyData } from "../../../types";
import type { AssistContext } from "../../assists/context";

export const LACK_DIAGNOSTICS: readonly DiagnosticId[] = [
  "unmet-bound",
  "unsupported-operator",
  "future-not-send",
  "unresolved-method",
  "unresolved-assoc-item",
  "type-mismatch",
];

export interface Lack {
  readonly scope: Scope;
  readonly subject: TyId;
  /** The reported bound, then the others that the same use asks of the type in vain: `Eq` and `Hash` for a key. */
  readonly bounds: readonly Predicate[];
  /** What their associated types have to be. */
  readonly equalities: readonly Predicate[];
  /** Absent where the trait is only inferred from the name of a missing method. */
  readonly reason?: Reason;
}

export function traitOf(bound: Predicate): DefId | undefined {
  const data = tyData(bound);
  return data.kind === "traitRef" ? data.def : undefined;
}

/** The associated type that an equality is about. */
export function associatedTypeIn(equality: Predicate): DefId | undefined {
  const projection = tyData(tyData(equality).args[0]);
  return projection.kind === "projection" ? projection.def : undefined;
}

/** Types carry no lifetimes here, so the arguments of such a trait or type cannot be written out. */
export function declaresLifetimes(db: Db, def: DefId): boolean {
  const data = itemData(db, def);
  return "generics" in data && data.generics.params.some(({ kind }) => kind === "lifetime");
}

function replaced(ty: TyId, old: TyId, replacement: TyId): TyId {
  return ty === old ? replacement : types.mapChildren(ty, (child) => replaced(child, old, replacement));
}

/** Gives `{integer}` and `{float}` the types that they fall back to. */
function withFallbacks(ty: TyId): TyId {
  const data = tyData(ty);
  if (data.kind !== "canonical" || data.def === types.VariableSort.general) return types.mapChildren(ty, withFallbacks);
  return data.def === types.VariableSort.integer ? types.I32 : types.F64;
}

/** The other clauses that `def` has on the parameter which `bound` comes from, applied to the same type. */
function siblingsOf(db: Db, def: DefId, bound: Predicate, known?: Predicate): Predicate[] {
  const clauses = types.predicatesOf(db, def);
  const origins = known === undefined ? clauses.filter((clause) => traitOf(clause) === traitOf(bound)) : [known];
  if (origins.length !== 1) return [];
  const param = subjectOf(origins[0]);
  return clauses
    .filter((clause) => subjectOf(clause) === param && !types.has(replaced(clause, param, types.UNIT), types.Has.param))
    .map((clause) => replaced(clause, param, subjectOf(bound)));
}

/** All that is asked together with a failed bound, or with one on the way to it. */
function askedWith(db: Db, scope: Scope, { root, chain }: Failure, reason: Reason, impl?: DefId): Predicate[] {
  const inChain = chain.flatMap(({ predicate, via }) =>
    via.kind === "impl" ? siblingsOf(db, via.impl, predicate) : [],
  );
  if (reason.kind !== "clause") return [...(impl === undefined ? [] : siblingsOf(db, impl, root)), ...inChain];
  const { owner } = scope;
  const hasBody = owner !== undefined && itemData(db, owner).kind === "fn";
  // Only a body knows the other generic arguments, such as the `R` of `F: Fn() -> R`.
  const inBody = (hasBody ? types.inferBody(db, owner).requirements : [])
    .filter((each) => each.reason.kind === "clause" && each.reason.def === reason.def)
    .map(({ predicate }) => predicate)
    .filter((predicate) => subjectOf(predicate) === subjectOf(root) && !types.hasUnknown(predicate));
  return [...siblingsOf(db, reason.def, root, reason.clause), ...inBody, ...inChain];
}

/** For `T: Into<u8>` the bound to add is that one, not the `u8: From<T>` that it might follow from. */
function upToParameter(failure: Failure, reason: Reason): Failure {
  const subject = subjectOf(failure.root);
  const staysOnIt = subjectOf(leafOf(failure)) === subject && reason.kind !== "for";
  return isKind(tyData(subject), "param", "projection") && !staysOnIt ? { ...failure, chain: [] } : failure;
}

function lackOfFailure(db: Db, scope: Scope, whole: Failure, reason: Reason, impl?: DefId): Lack | undefined {
  const failure = upToParameter(whole, reason);
  let leaf = withFallbacks(leafOf(failure));
  const [subject, trait] = [subjectOf(leaf), traitOf(leaf)];
  if (failure.cause.kind !== "unimplemented" || trait === undefined) return undefined;
  const asked = askedWith(db, scope, failure, reason, impl).map(withFallbacks);
  const equalities = asked.filter((each) => tyData(each).kind === "equals" && subjectOf(each) === subject);
  if (reason.kind === "operator") {
    leaf = types.mapChildren(leaf, (arg) => (tyData(arg).kind === "canonical" ? subject : arg));
    const output = types.memberNamed(db, trait, "Output", "type");
    const { args } = tyData(leaf);
    // `2.0 * speed` is a speed.
    const result = tyData(subject).kind === "primitive" ? (args.at(-1) ?? subject) : subject;
    if (output !== undefined) equalities.push(types.equalsPredicate(types.projectionTy(db, output, args), result));
  }
  const others = asked.flatMap((bound) => {
    const other = traitOf(bound) === undefined ? undefined : types.failureOf(db, scope, bound);
    if (other?.cause.kind !== "unimplemented" || other.root === failure.root) return [];
    return subjectOf(leafOf(other)) === subject ? leafOf(other) : [];
  });
  const bounds = [...new Set([leaf, ...others])];
  return { scope, subject, bounds, equalities: [...new Set(equalities)], reason };
}

/** The traits in scope that would give the type an item of that name. */
function lacksOfName(db: Db, scope: Scope, subject: TyId, name: string, isCall: boolean): Lack[] {
  return traitsInScope(db, scope.module).flatMap((trait) => {
    const member = types.memberNamed(db, trait, name, "value");
    const data = member === undefined ? undefined : itemData(db, member);
    if (!data || (isCall && !(data.kind === "fn" && data.hasSelf))) return [];
    if (types.genericsOf(db, trait).params.length > 1) return [];
    const failure = types.failureOf(db, scope, types.traitRef(db, trait, [subject]));
    return failure?.chain.length === 0 ? { scope, subject, bounds: [failure.root], equalities: [] } : [];
  });
}

export function inferenceErrorOf(db: Db, { finding }: Fault): types.InferenceError | undefined {
  const { site } = finding.report;
  return "owner" in site ? types.inferBody(db, site.owner).errors.find(({ at }) => sameData(at, site.at)) : undefined;
}

function scopeOfFault({ db, sema }: AssistContext, { finding: { node } }: Fault): Scope {
  const { source, node: item } = node;
  const def = ast.isItem(item) || item.kind === "Variant" ? defAt(sema, { source, node: item }) : undefined;
  return def === undefined ? scopeAt(sema, node) : scopeOf(db, def);
}

/** Several are alternatives. */
export function lacksOf(ctx: AssistContext, fault: Fault): Lack[] {
  const { db } = ctx;
  const { unmet, site } = fault.finding.report;
  const scope = scopeOfFault(ctx, fault);
  const error = inferenceErrorOf(db, fault);
  if (unmet) {
    const nearMiss =
      error?.kind === "unresolvedMethod" && types.unmetMethodBound(db, scope, error.receiver, error.name);
    return [
      lackOfFailure(db, scope, unmet.failure, unmet.reason, nearMiss ? parentOf(db, nearMiss.def) : undefined) ?? [],
    ].flat();
  }
  if (error?.kind === "unresolvedMethod")
    return lacksOfName(db, scope, types.stripReferences(error.receiver), error.name, true);
  if (error?.kind === "unresolvedAssociatedItem") return lacksOfName(db, scope, error.owner, error.name, false);
  if (error?.kind !== "mismatch" || !("owner" in site) || !("expr" in site.at)) return [];
  // On a `&T` whose `T` is not `Clone`, `clone` copies the reference.
  const expr = bodyOf(db, site.owner).exprs[site.at.expr];
  const isCloned = expr.kind === "methodCall" && expr.name === "clone" && error.actual === types.refTy(error.expected);
  return isCloned ? lacksOfName(db, scope, error.expected, expr.name, true) : [];
}
