/** The code that takes the place of one call. */
import { indentationAt } from "../../../../base/lines";
import { encloses } from "../../../../base/text";
import { effectsOf } from "../../../../flow";
import { beside } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { NEVER, UNIT, hasUnknown } from "../../../../types";
import { type Fragment, type Piece, type Substitution, block, indentUnitOf, lifted, rust } from "../../../edit";
import { freshName, wordsIn } from "../../shared/fresh-name";
import * as motion from "../../shared/motion";
import { type Destination, type Transplanted, transplant } from "../transplant";
import { passArguments } from "./arguments";
import { type CallSite, calleeTree } from "./call-site";
import { type Returns, returnsOf } from "./returns";

function destinationOf({ tree, site, instance }: CallSite): Destination {
  return {
    scope: tree.scopeOf(site.expr),
    args: instance.args,
    isLocal: (name) => tree.localAt(site.expr, name) !== undefined,
  };
}

/** Undefined if the body names something that the caller cannot. */
export function respeltBody(call: CallSite): Transplanted | undefined {
  const { callee, tree } = call;
  return transplant(tree.sema, beside(callee, callee.block), callee.def, destinationOf(call));
}

/** The result's type where the block would not arrive at it alone; undefined if that cannot be written. */
function annotationFor(
  { tree, site }: CallSite,
  inner: motion.BodyTree,
  { values, shape }: Returns,
): string | undefined {
  const type = tree.types.exprTypes[site.expr];
  const given = values.filter((id) => inner.types.exprTypes[id] !== NEVER);
  const isCoerced = given.some((id) => motion.isCoerced(inner, id) || motion.coercesInside(inner, id));
  const isEvident = shape !== "closure" && !isCoerced && given.some((id) => motion.isSelfTyped(inner, id));
  if (type === UNIT || type === NEVER || isEvident || (shape !== "closure" && motion.isTypedByContext(tree, site.expr)))
    return "";
  return (
    motion.writeType(tree.db, type, tree.scopeOf(site.expr).module) ?? (isCoerced || hasUnknown(type) ? undefined : "")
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
  const inside = body.text.slice(1, -1);
  const start = body.end - 1 - inside.trimStart().length;
  return inside.trim() === ""
    ? undefined
    : lifted({ source: body.source, start, end: start + inside.trim().length }, edits);
}

/** `inside` are edits within the call's arguments. Undefined if the call cannot be inlined. */
export function inlined(call: CallSite, inside: readonly Substitution[] = []): Substitution | undefined {
  const { tree, callee, site, args } = call;
  const { sema } = tree;
  const respelt = respeltBody(call);
  if (!respelt) return undefined;
  const inner = calleeTree(sema, callee);
  const patternOf = (pattern: ast.Pat): Fragment | undefined => {
    const found = transplant(sema, beside(callee, pattern), callee.def, destinationOf(call));
    return found && lifted(pattern, found.substitutions).takenFrom(callee.file);
  };
  const passing = passArguments(call, inner, patternOf, inside);
  const source = sema.file(call.file)?.node.source ?? "";
  const taken = wordsIn(`${callee.block.text} ${sema.file(call.file)?.node.covering(site.range).closest("Fn")?.text}`);
  const label = freshName("'inline", (name) => taken.has(name));
  const returns = returnsOf(call, inner, label);
  const type = annotationFor(call, inner, returns);
  if (!passing || type === undefined) return undefined;
  if (returns.shape === "closure" && (callee.node.isAsync || motion.hasLifetimes(tree.db, inner.types.returns)))
    return undefined;

  const unit = indentUnitOf(source);
  const edits = [...returns.substitutions, ...motion.distinct(passing.substitutions), ...respelt.substitutions];
  const contents = contentsOf(callee.block, edits)?.takenFrom(callee.file);
  const imports = [...respelt.traits].map((path) => `use ${path} as _;`);
  const { statements, tailExpr } = callee.block;
  const isBare =
    statements.length === 0 && tailExpr !== undefined && callee.block.text.slice(1, -1).trim() === tailExpr.text;
  const isStored = hasLastingTemporaries(inner, returns);
  const jumps =
    effectsOf(
      tree.db,
      tree.code.owner,
      args.map(({ expr }) => expr),
    ).exits.length > 0;
  const needsOwnBlock = returns.shape === "closure" || jumps || isStored || type !== "";
  // An argument's own `break` may not stand in a labelled block.
  const outside: Piece[] = [...imports, ...passing.lets];
  const lines = [...(needsOwnBlock ? [] : outside.splice(0)), ...(contents ? [contents] : [])];
  let value = isBare && lines.length === 1 && contents && returns.shape === "plain" ? contents : block(lines, unit);
  if (returns.shape === "labelled") value = rust`${label}: ${value}`;
  if (returns.shape === "closure") value = rust`(||${type && ` -> ${type}`} ${value})()`;
  const needsType = type !== "" && returns.shape !== "closure";
  if (needsType && !isStored && value === contents) value = motion.ascribed(value, type, tree, site.expr);
  else if (needsType || isStored) {
    outside.push(rust`let result${needsType ? `: ${type}` : ""} = ${value};`);
    value = rust`result`;
  }
  if (outside.length > 0) value = block([...outside, value], unit);
  // A call gives a value, where a bare place could be changed or borrowed in its stead.
  const tail = returns.values[0];
  if (value === contents && tail !== undefined && inner.isPlace(tail) && isUsedAsPlace(call))
    value = rust`{ ${value} }`;
  const isStatement =
    site.node.parent?.kind === "ExprStmt" && site.node.source === source && /^('\w+: )?\{/.test(value.text);
  const content = value.indented(indentationAt(source, site.range.start));
  if (
    isStatement &&
    tree.types.exprTypes[site.expr] === UNIT &&
    site.node.parent &&
    encloses(site.node.parent, site.range) &&
    site.node.parent.attrs.length === 0
  ) {
    return { range: site.node.parent, with: content };
  }
  return motion.replacing(site, content);
}

function isUsedAsPlace({ tree, site }: CallSite): boolean {
  const { kind, throughPointer } = tree.use(site.expr);
  return (
    !throughPointer &&
    (kind === "borrowMut" || (kind === "borrow" && motion.lastBorrower(tree, site.expr) !== site.expr))
  );
}
