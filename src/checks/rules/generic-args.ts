/** Checks the count, order and place of generic arguments. */
import type { TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Body, DefId, GenericArg, GenericArgs, GenericParam, Path, Resolution, Scope } from "../../names";
import type * as ast from "../../syntax";
import { type BodyNode, inferBody, lowerTypePath, tyData } from "../../types";
import { isSeenAsCompiled, isSurelyResolved } from "../silence/declarations";
import { mayLackSomeImpl } from "../silence/unseen-impls";
import { type Part, type Report, counted, namePart } from "../report";
import { namesMentioned, pathsIn, piecesOf } from "../written";
import { type PathPlace, operandPart, pathPart } from "./path-parts";

/** A path's segment or a method call. */
type Carrier = Pick<ast.PathSegment, "nameRef" | "genericArgList"> & { parenthesizedArgList?: TextRange };

interface ArgumentFault extends Omit<Report, "site" | "part"> {
  readonly narrow: (written: Carrier) => TextRange | undefined;
}

const nameIn: ArgumentFault["narrow"] = ({ nameRef }) => nameRef;

/** By its index among the arguments that are no `Item = T`. */
function argumentAt(index: number): ArgumentFault["narrow"] {
  return ({ genericArgList }) => genericArgList?.args.filter(({ kind }) => kind !== "AssocTypeArg")[index];
}

const isLifetime = ({ kind }: GenericArg | GenericParam): boolean => kind === "lifetime";

function misplaced(code: string, message: string, narrow: ArgumentFault["narrow"]): ArgumentFault {
  return { id: "misplaced-generic-args", code, message, narrow };
}

/** Whether an argument is a type or a constant. Undefined for `_`, and for a name that could be either. */
function sortOf(db: Db, scope: Scope, arg: GenericArg): "type" | "const" | undefined {
  if (arg.kind === "infer" || arg.kind === "missing" || arg.kind === "macro") return undefined;
  if (arg.kind === "const") return arg.value.kind === "infer" ? undefined : "const";
  if (arg.kind !== "path") return "type";
  if (arg.path.selfType || arg.path.segments.length > 1 || !isSurelyResolved(db, scope, arg.path)) return undefined;
  const [type, value] = (["type", "value"] as const).map((space) => names.resolvePath(db, scope, arg.path, space));
  return type && value ? undefined : type ? "type" : value ? "const" : undefined;
}

function countFault(db: Db, def: DefId, wanted: string, given: number, narrow: ArgumentFault["narrow"]): ArgumentFault {
  const name = names.nameOf(db, def);
  const message = `\`${name}\` takes ${wanted}, but ${given === 0 ? "none" : given} ${given > 1 ? "are" : "is"} given`;
  const related = [{ at: def, part: namePart, message: `\`${name}\` is declared here` }];
  return { id: "incorrect-generics-len", message, related, narrow };
}

/** A function's lifetime that is chosen anew for each call, as in `fn f<'a>(_: &'a u8)`, is no argument. */
function takesAllLifetimes(db: Db, def: DefId): boolean {
  const data = names.itemData(db, def);
  if (data.kind !== "fn") return true;
  const bounded = namesMentioned(data.generics.predicates);
  const isElided = piecesOf(data.params).some(({ kind, lifetime }) => kind === "reference" && !lifetime);
  if (isElided || names.genericOwners(db, def).length > 1) return false;
  return data.generics.params.every((param) => !isLifetime(param) || bounded?.has(param.name));
}

/** `isInferred` says that the types may be left out, as long as all are: `Vec::new()`. */
function faultAgainst(
  db: Db,
  scope: Scope,
  def: DefId,
  written: GenericArgs | undefined,
  isInferred: boolean,
): ArgumentFault | undefined {
  const data = names.itemData(db, def);
  const declared = "generics" in data ? data.generics.params : [];
  if (!written && (isInferred || declared.length === 0)) return undefined;
  const all = written?.args ?? [];
  const [params, args] = [declared.filter((it) => !isLifetime(it)), all.filter((it) => !isLifetime(it))];
  const [lifetimes, givenLifetimes] = [declared.length - params.length, all.length - args.length];
  const late = all.findIndex((arg, at) => at >= givenLifetimes && isLifetime(arg));
  if (givenLifetimes > 0 && givenLifetimes !== lifetimes && takesAllLifetimes(db, def)) {
    const narrow = givenLifetimes > lifetimes ? argumentAt(all.findLastIndex(isLifetime)) : nameIn;
    return countFault(db, def, counted(lifetimes, "lifetime argument"), givenLifetimes, narrow);
  }
  const least = params.filter((param) => !("default" in param && param.default)).length;
  if (args.length > params.length || (args.length < least && !(isInferred && args.length === 0))) {
    const isMore = args.length > params.length;
    const limit = least === params.length ? "" : isMore ? "at most " : "at least ";
    const wanted = limit + counted(isMore ? params.length : least, "generic argument");
    return countFault(
      db,
      def,
      wanted,
      args.length,
      isMore ? argumentAt(all.lastIndexOf(args[args.length - 1])) : nameIn,
    );
  }
  const id = "incorrect-generics-order";
  if (late >= 0 && data.kind !== "fn")
    return { id, message: "lifetime arguments must come before types and constants", narrow: argumentAt(late) };
  const odd = args.findIndex((arg, at) => (sortOf(db, scope, arg) ?? params[at].kind) !== params[at].kind);
  if (odd < 0 || late >= 0) return undefined;
  const [expected, found] = params[odd].kind === "const" ? ["constant", "type"] : ["type", "constant"];
  const message = `expected a ${expected} for \`${params[odd].name}\`, found a ${found}`;
  return { id, message, narrow: argumentAt(givenLifetimes + odd) };
}

/** Those of a generic associated type are never elided. */
function omittedLifetimes(db: Db, assoc: DefId, written: GenericArgs | undefined): ArgumentFault | undefined {
  const data = names.itemData(db, assoc);
  const count = "generics" in data ? data.generics.params.filter(isLifetime).length : 0;
  if (count === 0 || written?.args.some(isLifetime)) return undefined;
  return countFault(db, assoc, counted(count, "lifetime argument"), 0, nameIn);
}

function formFault(name: string, args: GenericArgs | undefined, isTrait: boolean): ArgumentFault | undefined {
  if (args?.parenthesized) {
    const message = `only the \`Fn\` traits take arguments in parentheses; write \`${name}<…>\``;
    return isTrait ? undefined : misplaced("E0214", message, (written) => written.parenthesizedArgList);
  }
  if (!args?.bindings.length) return undefined;
  return misplaced("E0229", `\`${args.bindings[0].name}\` can only be constrained in a trait bound`, (written) =>
    written.genericArgList?.args.find(({ kind }) => kind === "AssocTypeArg"),
  );
}

const GENERIC_KINDS = new Set(["struct", "enum", "union", "typeAlias", "trait", "fn", "variant"]);

/** The item whose parameters the segment at `index` gives arguments for; "none" if it takes none. */
function takerOf(
  db: Db,
  scope: Scope,
  path: Path,
  found: Resolution | undefined,
  index: number,
): DefId | "none" | undefined {
  if (!found || index >= found.used) {
    const prefix = { ...path, segments: path.segments.slice(0, index + 1) };
    const isOwnType = found?.target.kind === "selfType" && index === 1;
    const data = found?.target.kind === "def" ? undefined : tyData(lowerTypePath(db, scope, prefix));
    const isNamed = data?.kind === "projection" && names.nameOf(db, data.def) === path.segments[index].name;
    return isNamed && (isOwnType || index <= 1) ? data.def : undefined;
  }
  const { target, used } = found;
  if (target.kind !== "def") return "none";
  const kind = names.kindOf(db, target.def);
  if (kind === "variant" && index >= used - 2) {
    // They go on the enum or on the variant, but not on both.
    const isSecond = index === used - 1 && used > 1 && path.segments[index - 1].args?.args.length;
    return isSecond ? "none" : names.parentOf(db, target.def);
  }
  return index === used - 1 && GENERIC_KINDS.has(kind) ? target.def : "none";
}

/** `found` is how far the path resolves, or undefined for `<T as Trait>::rest`. */
export function argumentFault(
  db: Db,
  scope: Scope,
  path: Path,
  found: Resolution | undefined,
  place: PathPlace,
  isCode: boolean,
): Omit<Report, "site"> | undefined {
  const isInferred = place === "value";
  for (const [index, { name, args }] of path.segments.entries()) {
    const isLast = index === path.segments.length - 1;
    const isAssociated = index >= (found?.used ?? 0);
    if ((isAssociated && (place === "value" ? isLast : !isLast)) || (!args && (isInferred || !isLast))) continue;
    const taker = takerOf(db, scope, path, found, index);
    if (taker === undefined) continue;
    const isTrait = taker !== "none" && names.kindOf(db, taker) === "trait";
    const takesBindings = isTrait && (place === "bound" || place === "type");
    let fault = takesBindings ? undefined : formFault(name, args, isTrait);
    if (taker !== "none") fault ??= faultAgainst(db, scope, taker, args, isInferred);
    else if (args?.args.length) fault ??= misplaced("E0109", `\`${name}\` takes no generic arguments`, argumentAt(0));
    if (taker !== "none" && isAssociated && !isCode) fault ??= omittedLifetimes(db, taker, args);
    if (!fault) continue;
    if (!isSurelyResolved(db, scope, path) || (taker !== "none" && !isSeenAsCompiled(db, taker))) return undefined;
    if (names.usesFeature(db, names.crateOf(scope.module), /return_type_notation|generic_const_(items|args)/))
      return undefined;
    const { narrow, ...details } = fault;
    return { ...details, part: pathPart(path, place, index, narrow) };
  }
  return undefined;
}

/** By name, the parameters in a path inside a constant. One may stand alone, but not in `N + 1` or `size_of::<T>()`. */
export function operandFaults(db: Db, scope: Scope, operand: Path): [string, Omit<Report, "site">][] {
  return pathsIn(operand).flatMap((path) => {
    const name = path.selfType || path.global ? "" : path.segments[0].name;
    const namespace = path === operand && path.segments.length === 1 ? "value" : "type";
    if (name === "" || names.resolvePath(db, scope, path, namespace)?.target.kind !== "generic") return [];
    if (names.usesFeature(db, names.crateOf(scope.module), /generic_const/)) return [];
    const message = `the generic parameter \`${name}\` cannot be part of a constant expression`;
    return [[name, { id: "unreachable-name", code: "unreachable-name", message, part: operandPart(name) }]];
  });
}

/** For the methods and associated functions of a body, which only inference can find. */
export function checkCalledArguments(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  const { owner } = body;
  const { callees, exprPaths } = inferBody(db, owner);
  for (const [expr, { def }] of [...callees, ...exprPaths]) {
    const code = body.exprs[expr];
    const args =
      code.kind === "methodCall" ? code.generics : code.kind === "path" ? code.path.segments.at(-1)?.args : undefined;
    if (!args || names.kindOf(db, def) !== "fn" || names.genericOwners(db, def).length < 2) continue;
    const fault = formFault(names.nameOf(db, def), args, false) ?? faultAgainst(db, scopeAt({ expr }), def, args, true);
    if (!fault || !isSeenAsCompiled(db, def) || mayLackSomeImpl(db, names.crateOf(owner))) continue;
    const { narrow, ...details } = fault;
    const part: Part = (node) => {
      const written = node.kind === "PathExpr" ? node.path?.segments.at(-1) : node;
      return written?.kind === "PathSegment" || written?.kind === "MethodCallExpr" ? narrow(written) : undefined;
    };
    reports.push({ ...details, site: { owner, at: { expr } }, part });
  }
}
