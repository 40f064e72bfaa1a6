/** The code that takes the place of one call. */
import { indentationAt } from "../../../../base/lines";
import { encloses } from "../../../../base/text";
import { effectsOf } from "../../../../flow";
import type { ExprId } from "../../../../names";
import { beside } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { NEVER, UNIT, hasUnknown } from "../../../../types";
import { hasLifetimes } from "../../../../types/regions";
import {
  type Fragment,
  type Piece,
  type Substitution,
  block,
  fittedInto,
  indentUnitOf,
  lifted,
  rust,
  tupled,
} from "../../../edit";
import { freshName, wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import { type Destination, type Transplanted, transplant } from "../transplant";
import { type Passing, passArguments } from "./arguments";
import { type CallSite, calleeTree } from "./call-site";
import { methodsOf } from "./methods";
import { type Returns, returnsOf } from "./returns";

function destinationOf({ tree, spot, instance }: CallSite): Destination {
  return {
    scope: tree.scopeOf(spot.expr),
    args: instance.args,
    isLocal: (name) => tree.localAt(spot.expr, name) !== undefined,
  };
}

/** Undefined if the body names something that the caller cannot. */
export function respeltBody(call: CallSite): Transplanted | undefined {
  const { callee, tree } = call;
  return transplant(tree.sema, beside(callee, callee.block), callee.def, destinationOf(call));
}

/** The result's type where the block would not arrive at it alone; undefined if that cannot be written. */
function annotationFor(
  { tree, spot }: CallSite,
  inner: motion.BodyTree,
  { values, shape }: Returns,
): string | undefined {
  const type = tree.types.exprTypes[spot.expr];
  const given = values.filter((id) => inner.types.exprTypes[id] !== NEVER);
  const isCoerced = given.some((id) => motion.isCoerced(inner, id) || motion.coercesInside(inner, id));
  const isTyped = (id: ExprId): boolean => motion.isSelfTyped(inner, id);
  if (type === NEVER || (type === UNIT && given.every(isTyped))) return "";
  const isEvident = !isCoerced && given.some(isTyped);
  if (shape !== "closure" && (isEvident || motion.isTypedByContext(tree, spot.expr))) return "";
  return (
    motion.writeType(tree.db, type, tree.scopeOf(spot.expr).module) ?? (isCoerced || hasUnknown(type) ? undefined : "")
  );
}

/** Whether the body's last expression has temporaries that must not last until the end of the caller's statement. */
function hasLastingTemporaries(inner: motion.BodyTree, { values }: Returns): boolean {
  return values.some((id) =>
    motion.temporariesOf(inner, id).some((each) => motion.hasNoticeableDrop(inner.db, inner.types.exprTypes[each])),
  );
}

/** The statements and tail of a block, with the comments among them. */
function contentsOf(body: ast.BlockExpr, edits: readonly Substitution[]): Fragment | undefined {
  // Attributes on an expression are unstable, and these can only be about lints.
  const inside = body.source.slice(body.innerAttrs.at(-1)?.end ?? body.start + 1, body.end - 1);
  const start = body.end - 1 - inside.trimStart().length;
  return inside.trim() === ""
    ? undefined
    : lifted({ source: body.source, start, end: start + inside.trim().length }, edits);
}

interface Pieces {
  readonly imports: readonly string[];
  readonly passing: Passing;
  readonly returns: Returns;
  readonly label: string;
  /** The result's, where it has to be spelt out. */
  readonly type: string;
  readonly contents: Fragment | undefined;
}

/** The temporaries of a `match`'s scrutinee last as long as those of a call's arguments. */
function matched({ tree }: CallSite, { bindings }: Passing, body: Fragment, unit: string): Fragment {
  const values = bindings.map(({ value, type, expr }) =>
    type === "" ? value : motion.ascribed(value, type, tree, expr),
  );
  const arm = rust`${tupled(bindings.map(({ pattern }) => pattern))} => ${body}`;
  return rust`match ${fittedInto(tupled(values), "match X {}")} ${block([arm], unit)}`;
}

function assembled(call: CallSite, inner: motion.BodyTree, pieces: Pieces, unit: string): Fragment {
  const { tree, callee, spot, args } = call;
  const { passing, returns, type, contents } = pieces;
  const { statements, tailExpr, text } = callee.block;
  const isBare = statements.length === 0 && text.slice(1, -1).trim() === tailExpr?.text && returns.shape === "plain";
  const isStored = hasLastingTemporaries(inner, returns);
  const lets = passing.bindings.map(
    (each) => rust`let ${each.pattern}${each.type && `: ${each.type}`} = ${each.value};`,
  );
  const outside: Piece[] = [...pieces.imports, ...(passing.needsTemporaries ? [] : lets)];
  // An argument's own `break` may not stand in a labelled block.
  const jumps = args.some(({ expr }) => effectsOf(tree.db, tree.code.owner, [expr]).exits.length > 0);
  const needsOwnBlock = returns.shape === "closure" || jumps || isStored || type !== "";
  const lines = [...(needsOwnBlock ? [] : outside.splice(0)), ...(contents ? [contents] : [])];
  let value = isBare && lines.length === 1 && contents ? contents : block(lines, unit);
  if (returns.shape === "labelled") value = rust`${pieces.label}: ${value}`;
  if (returns.shape === "closure") value = rust`(||${type && ` -> ${type}`} ${value})()`;
  const needsType = type !== "" && returns.shape !== "closure";
  if (needsType && !isStored && value === contents) value = motion.ascribed(value, type, tree, spot.expr);
  else if (needsType || isStored) {
    outside.push(rust`let result${needsType ? `: ${type}` : ""} = ${value};`);
    value = rust`result`;
  }
  if (outside.length > 0) value = block([...outside, value], unit);
  if (passing.needsTemporaries) return matched(call, passing, value, unit);
  // A call gives a value, where a bare place could be changed or borrowed in its stead.
  return value === contents && returns.values.some((id) => inner.isPlace(id)) && isUsedAsPlace(call)
    ? rust`{ ${value} }`
    : value;
}

/** Those of the edits `inside` that lie in its arguments are carried along. Undefined if it cannot be inlined. */
export function inlined(call: CallSite, inside: readonly Substitution[] = []): Substitution | undefined {
  const { tree, callee, spot } = call;
  const { sema } = tree;
  const respelt = respeltBody(call);
  const root = sema.file(call.file)?.node;
  if (!respelt || !root) return undefined;
  const inner = calleeTree(sema, callee);
  const patternOf = (pattern: ast.Pat): Fragment | undefined => {
    const found = transplant(sema, beside(callee, pattern), callee.def, destinationOf(call));
    return found && lifted(pattern, found.substitutions).takenFrom(callee.file);
  };
  const methods = methodsOf(call, inner);
  const passing = methods && passArguments(call, inner, patternOf, inside, methods.receivers);
  const taken = wordsIn(`${callee.block.text} ${root.covering(spot.range).closest("Fn")?.text}`);
  const label = freshName("'inline", (name) => taken.has(name));
  const returns = returnsOf(call, inner, label);
  const type = annotationFor(call, inner, returns);
  if (!passing || type === undefined) return undefined;
  if (returns.shape === "closure" && (callee.node.isAsync || hasLifetimes(tree.db, inner.types.returns)))
    return undefined;

  const isReplaced = ({ range }: Substitution): boolean =>
    methods.substitutions.some((each) => encloses(each.range, range));
  const contents = contentsOf(callee.block, [
    ...returns.substitutions,
    ...methods.substitutions,
    ...motion.distinct(passing.substitutions),
    ...respelt.substitutions.filter((each) => !isReplaced(each)),
  ])?.takenFrom(callee.file);
  const imports = [...new Set([...respelt.traits, ...methods.traits])].map((path) => `use ${path} as _;`);
  const value = assembled(call, inner, { imports, passing, returns, label, type, contents }, indentUnitOf(root.source));
  const content = value.indented(indentationAt(root.source, spot.range.start));
  const statement = spot.node.parent;
  const isStatement = statement?.kind === "ExprStmt" && statement.root === root && statement.attrs.length === 0;
  const needsNoSemicolon = tree.types.exprTypes[spot.expr] === UNIT && /^('\w+: )?\{/.test(value.text);
  return isStatement && needsNoSemicolon ? { range: statement, with: content } : motion.replacing(spot, content);
}

function isUsedAsPlace({ tree, spot }: CallSite): boolean {
  const { kind, throughPointer } = tree.use(spot.expr);
  return (
    !throughPointer &&
    (kind === "borrowMut" || (kind === "borrow" && motion.lastBorrower(tree, spot.expr) !== spot.expr))
  );
}
