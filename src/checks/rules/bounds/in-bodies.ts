/** Reports the bounds that a body needs and that do not hold, each on the argument or token at fault. */
import { addTo } from "../../../base/collections";
import { oncePer } from "../../../base/once";
import { childExprs } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { type Body, type DefId, type ExprId, type Scope, itemData, nameOf } from "../../../names";
import * as types from "../../../types";
import {
  type BodyNode,
  type Failure,
  type Predicate,
  type TyId,
  type UnmetBound,
  leafOf,
  tyData,
} from "../../../types";
import { type Part, type Report, memberPart, namePart, quotedType } from "../../report";
import { headPart } from "./parts";
import { type Wording, isCertainFailure, plainWords, relatedToFailure, traitNameOf, wordFailure } from "./wording";

interface Blame {
  readonly at: BodyNode;
  readonly part?: Part;
}

const parentsIn = oncePer((body: Body) => {
  const parents = new Map<ExprId, ExprId>();
  body.exprs.forEach((expr, id) => childExprs(expr).forEach((child) => parents.set(child, id as ExprId)));
  return parents;
});

/** The call that a path is the callee of, or else the expression itself. */
function useOf(body: Body, id: ExprId): ExprId {
  const parent = parentsIn(body).get(id);
  const call = parent === undefined ? undefined : body.exprs[parent];
  return parent !== undefined && call?.kind === "call" && call.callee === id ? parent : id;
}

/** The arguments or fields that a use of `def` is given, each with its declared type. A receiver is not among them. */
function inputsOf(db: Db, body: Body, id: ExprId, def: DefId): [ExprId, TyId | undefined][] {
  const use = body.exprs[useOf(body, id)];
  const data = itemData(db, def);
  if (use.kind === "record" && "fields" in data) {
    const declared = types.fieldTypes(db, def);
    return use.fields.map(({ name, value }) => [
      value,
      declared[data.fields.findIndex((field) => field.name === name)],
    ]);
  }
  if ((use.kind !== "call" && use.kind !== "methodCall") || data.kind === "const") return [];
  const params = types.signatureOf(db, def).params.slice(use.kind === "methodCall" ? 1 : 0);
  return use.args.map((arg, at) => [arg, params[at]]);
}

/** The one argument that decides a parameter of the clause, trying the clause's subject first. */
function decidingInput(db: Db, body: Body, id: ExprId, def: DefId, clause: Predicate): ExprId | undefined {
  const inputs = inputsOf(db, body, id, def);
  const isMethodCall = body.exprs[id].kind === "methodCall";
  const mentions = (ty: TyId | undefined, param: TyId): boolean =>
    ty !== undefined && types.someType(ty, (part) => part === param);
  let found: ExprId | undefined;
  types.someType(clause, (param) => {
    if (tyData(param).kind !== "param" || (isMethodCall && mentions(types.signatureOf(db, def).params[0], param)))
      return false;
    found = inputs.find(([, declared]) => mentions(declared, param))?.[0];
    return found !== undefined;
  });
  return found;
}

const operatorPart: Part = (node) => (node.kind === "BinExpr" ? node.token(node.op ?? "=") : node);

function blameOf(db: Db, body: Body, { at, reason }: UnmetBound): Blame {
  if ("pat" in at)
    return {
      at,
      part: (node) => (node.parent?.kind === "LetStmt" && reason.kind === "clause" ? node.parent.type : node),
    };
  const expr = body.exprs[at.expr];
  const whole = (id: ExprId): Blame => ({ at: { expr: id }, part: headPart });
  switch (reason.kind) {
    case "clause": {
      const input = decidingInput(db, body, at.expr, reason.def, reason.clause);
      return input === undefined ? { at, part: memberPart } : whole(input);
    }
    case "operator":
      return { at, part: operatorPart };
    case "try":
    case "result":
    case "await":
      return { at, part: (node) => node.lastToken };
    case "opaque":
      return { at, part: (node) => (node.parent?.kind === "Fn" ? node.parent.retType?.type : headPart(node)) };
    default:
      return whole(
        expr.kind === "for" && reason.kind === "for"
          ? expr.iterable
          : expr.kind === "index" && reason.kind === "index"
            ? expr.index
            : at.expr,
      );
  }
}

/** The compiler has codes of its own for a type that has the operator for no right-hand type at all. */
function wordOperator(db: Db, body: Body, scope: Scope, id: ExprId, { failure }: UnmetBound): Partial<Wording> {
  const expr = body.exprs[id];
  const data = tyData(failure.root);
  if (data.kind !== "traitRef" || !("operator" in expr)) return {};
  const [left, right] = data.args;
  if (expr.kind !== "unary" && types.implementsTrait(db, scope, left, data.def)) return { actual: right };
  const symbol = `${expr.operator}${expr.kind === "assign" ? "=" : ""}`;
  const reason =
    failure.chain.length > 0
      ? plainWords(db, failure).text
      : `it does not implement \`${traitNameOf(db, failure.root)}\``;
  return {
    id: "unsupported-operator",
    code: expr.kind === "unary" ? "E0600" : expr.kind === "assign" ? "E0368" : "E0369",
    message: `\`${symbol}\` cannot be applied to ${quotedType(db, left)}: ${reason}`,
  };
}

/** Method lookup takes an `impl Trait` for `Send`. The compiler looks behind it, and may go on to another trait. */
function mayHavePickedAnother(db: Db, body: Body, { at, reason, failure }: UnmetBound): boolean {
  if (reason.kind !== "clause" || "pat" in at || body.exprs[at.expr].kind !== "methodCall") return false;
  const isOwnTrait =
    types.traitOfItem(db, reason.def) !== undefined && types.predicatesOf(db, reason.def)[0] === reason.clause;
  return isOwnTrait && failure.chain.length > 0 && types.has(failure.root, types.Has.opaque);
}

/** What a `?` there returns from. */
function exitNoun(body: Body, id: ExprId | undefined): string {
  for (let at = id; at !== undefined; at = parentsIn(body).get(at)) {
    const expr = body.exprs[at];
    if (expr.kind === "closure") return "a closure";
    if (expr.kind === "block" && expr.flavor === "async") return "an async block";
  }
  return "a function";
}

export function checkBounds(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  const { owner } = body;
  const unmet = types.unmetBounds(db, owner);
  if (unmet.length === 0) return;
  const parents = parentsIn(body);
  // A call that has an error, or whose argument has one, is given no other.
  const faulty = new Set<ExprId | undefined>();
  for (const { at } of types.inferBody(db, owner).errors)
    if ("expr" in at) faulty.add(at.expr).add(parents.get(at.expr));
  const byCause = new Map<Predicate, BodyNode[]>();

  for (const bound of unmet) {
    const { at, failure, reason } = bound;
    const use = "expr" in at ? useOf(body, at.expr) : undefined;
    const earlier = byCause.get(leafOf(failure)) ?? [];
    if ((use !== undefined && faulty.has(use)) || earlier.some((other) => sharesCause(body, other, at))) continue;
    if (!isCertainFailure(db, scopeAt(at), failure) || mayHavePickedAnother(db, body, bound)) continue;
    if (use !== undefined) faulty.add(use);
    addTo(byCause, leafOf(failure), at);
    const blame = blameOf(db, body, bound);
    const site = { owner, at: blame.at };
    const special =
      reason.kind === "operator" && use !== undefined ? wordOperator(db, body, scopeAt(at), use, bound) : {};
    reports.push({
      ...wordFailure(db, site, failure, reason, exitNoun(body, use)),
      ...special,
      site,
      part: blame.part,
    });
  }
}

/** The expressions around one, up to its statement. */
function outermostOf(body: Body, id: ExprId): ExprId {
  const parent = parentsIn(body).get(id);
  return parent === undefined || body.exprs[parent].kind === "block" ? id : outermostOf(body, parent);
}

/** In `a.map(f).filter(g)`, a wrong `f` fails both calls. A variable's bound is asked again wherever it is used. */
function sharesCause(body: Body, first: BodyNode, second: BodyNode): boolean {
  return "pat" in first || "pat" in second || outermostOf(body, first.expr) === outermostOf(body, second.expr);
}

/** For a method that the type would have if a bound held. */
export function describeNearMiss(
  db: Db,
  scope: Scope,
  receiver: TyId,
  method: DefId,
  failure: Failure,
): (Wording & { part: Part }) | undefined {
  // A closure that does not fit has had its error where it was passed.
  const isReported = failure.cause.kind === "arguments" && failure.chain.length > 0;
  if (isReported || !isCertainFailure(db, scope, failure)) return undefined;
  const name = nameOf(db, method);
  return {
    id: "unresolved-method",
    message: `${plainWords(db, failure).text}\nso \`${name}\` cannot be called on ${quotedType(db, receiver)}`,
    related: [
      ...relatedToFailure(db, failure, { kind: "call" }),
      { at: method, part: namePart, message: `\`${name}\` is declared here` },
    ],
    unmet: { failure, reason: { kind: "call" } },
    actual: types.subjectOf(leafOf(failure)),
    part: namePart,
  };
}
