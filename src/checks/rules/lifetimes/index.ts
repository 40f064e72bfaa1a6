/** Checks that each lifetime in a declaration is declared, and is left out only where elision can supply it. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, ItemData, Scope, TypeRef } from "../../../names";
import type * as ast from "../../../syntax";
import { type Part, type Report, siteOf } from "../../report";
import { areSignaturesCertain } from "../../silence/declarations";
import { lifetimesNamedIn } from "../../written";
import { fieldPart } from "../items/parts";
import { declaredNodes, writtenPart } from "../bounds/parts";
import { type InnerSignature, type Position, Positions } from "./positions";
import { undeclaredInItem } from "./undeclared";

type Fault = Omit<Report, "site">;

/** Narrows the type that `whole` gives to the position. */
function positionPart(whole: Part, position: Position): Part {
  const tokenOf = (node: ast.SyntaxNode): ast.SyntaxElement | undefined => {
    if (position.kind === "reference") return node.kind === "RefType" && !node.lifetime ? node.firstToken : undefined;
    if (position.kind === "placeholder") return node.kind === "Lifetime" && node.ident === "'_" ? node : undefined;
    return node.kind === "NameRef" && "name" in position && node.ident === position.name ? node : undefined;
  };
  return (item) => {
    const [range] = [whole(item) ?? []].flat();
    const tokens = range ? declaredNodes(item.covering(range)).flatMap((node) => tokenOf(node) ?? []) : [];
    return tokens.find((token) => token.start >= range.start) ?? range;
  };
}

function missing(position: Position | undefined, whole: Part, code: string, why: string): Fault[] {
  if (!position) return [];
  const what =
    position.kind === "hidden" ? `\`${position.name}\`` : position.kind === "reference" ? "this `&`" : "`'_` here";
  const verb = position.kind === "placeholder" ? "must name a lifetime" : "needs a lifetime";
  return [{ id: "missing-lifetime", code, message: `${what} ${verb}${why}`, part: positionPart(whole, position) }];
}

const firstElided = ({ own }: Positions): Position | undefined => own.find(({ kind }) => kind !== "named");
const firstHidden = ({ own }: Positions): Position | undefined => own.find(({ kind }) => kind === "hidden");

/** A result borrows from `&self`, or else from the one lifetime of the one parameter that has any. */
function inResult(db: Db, scope: Scope, { params, returns }: InnerSignature, hasSelf: boolean, whole: Part): Fault[] {
  const elided = firstElided(new Positions(db, scope).type(returns));
  if (!elided) return [];
  const inputs = params.map((param) => new Positions(db, scope).type(param));
  const isUnclear = ({ isExact, inner }: Positions): boolean => !isExact || lifetimesNamedIn(inner).length > 0;
  if (inputs.some(isUnclear) || (hasSelf && inputs[0].own.length > 0)) return [];
  const counts = inputs.map(({ own }) => new Set(own.map((it, at) => (it.kind === "named" ? it.name : at))).size);
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 1) return [];
  const why =
    total === 0 ? ": no parameter has one for it to borrow from" : ": it could borrow from more than one input";
  return missing(elided, whole, "E0106", why);
}

/** The result of the first signature inside a type. */
function arrowPart(written: TypeRef | names.Path): Part {
  return (item) => {
    const [range] = [writtenPart(written, undefined)(item) ?? []].flat();
    return range && declaredNodes(item.covering(range)).find((node) => node.kind === "RetType");
  };
}

class ElisionChecker {
  readonly faults: Fault[] = [];
  private readonly scope: Scope;

  constructor(
    private readonly db: Db,
    private readonly def: DefId,
  ) {
    this.scope = names.scopeOf(db, def);
  }

  /** Checks the signatures inside a type, and gives the type's own positions. */
  private visit(written: TypeRef | names.Path): Positions {
    const { db, scope } = this;
    const positions = new Positions(db, scope);
    if ("segments" in written) positions.path(written);
    else positions.type(written);
    for (const signature of positions.inner) {
      this.faults.push(...inResult(db, scope, signature, false, arrowPart(written)));
      for (const part of [...signature.params, signature.returns]) this.visit(part);
    }
    return positions;
  }

  /** Where no lifetime may be left out. `code` is for a `&` or `'_`. */
  private spelledOut(written: TypeRef | names.Path, code: string, whole = writtenPart(written, undefined)): void {
    const elided = firstElided(this.visit(written));
    this.faults.push(...missing(elided, whole, elided?.kind === "hidden" ? "E0106" : code, ""));
  }

  private unhidden(written: TypeRef | names.Path): void {
    const hidden = firstHidden(this.visit(written));
    this.faults.push(...missing(hidden, writtenPart(written, undefined), "E0726", " here, if only `<'_>`"));
  }

  check(data: ItemData): void {
    const { db, def } = this;
    for (const { target, bounds } of "generics" in data ? data.generics.predicates : []) {
      if (target.kind !== "lifetime") this.spelledOut(target, "E0637");
      for (const bound of bounds) if (bound.kind === "trait") this.spelledOut(bound.path, "E0637");
    }
    if ("fields" in data)
      data.fields.forEach(({ type }, at) => this.spelledOut(type, "E0106", fieldPart(db, def, at, "type")));
    if (data.kind === "typeAlias" && data.type) {
      this.spelledOut(data.type, names.genericOwners(db, def).length > 1 ? "E0637" : "E0106");
    }
    if (data.kind === "impl") for (const written of [data.selfType, data.trait]) if (written) this.unhidden(written);
    if (isKind(data, "const", "static")) this.visit(data.type);
    if (data.kind !== "fn") return;
    const params = data.params.map(({ type }) => type);
    for (const param of params) {
      if (data.async && !isKind(param, "impl")) this.unhidden(param);
      else this.visit(param);
    }
    this.visit(data.returns);
    const whole: Part = (node) => (node.kind === "Fn" ? node.retType?.type : undefined);
    this.faults.push(...inResult(db, this.scope, { params, returns: data.returns }, data.hasSelf, whole));
  }
}

export function checkLifetimes(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const elision = new ElisionChecker(db, def);
  elision.check(data);
  const faults = [...undeclaredInItem(db, def, data), ...elision.faults];
  if (faults.length > 0 && areSignaturesCertain(db, def))
    reports.push(...faults.map((it) => ({ ...it, site: siteOf(db, def) })));
}
