/** Hands the arguments to an inlined body: directly where nothing could tell, and otherwise by a `let` each, in order. */
import { type BindingUse, bindingUses, changesPlace } from "../../../../flow";
import { canHoldLoan } from "../../../../flow/borrows/lifetimes";
import type { ExprId } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type TyId, adjustedType, displayType, rawTy, stripReferences } from "../../../../types";
import { type Fragment, type Piece, type Substitution, fittedInto, fragment, lifted, rust } from "../../../edit";
import { freshName, wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import { Behaviour, type BodyTree } from "../../common/motion";
import type { Argument, CallSite } from "./call-site";

export interface Binding {
  readonly pattern: Piece;
  /** Empty where the value tells it. */
  readonly type: string;
  readonly value: Fragment;
  readonly expr: ExprId;
}

export interface Passing {
  readonly bindings: Binding[];
  /** In the callee's body. */
  readonly substitutions: Substitution[];
  /** A `let` would drop a temporary of an argument while it is still borrowed. */
  needsTemporaries: boolean;
}

interface Spelling {
  /** With the borrows and dereferences that the call applied by itself. */
  readonly value: Fragment;
  /** What it borrows, if it is `&place` or `&mut place`. */
  readonly place: Fragment | undefined;
}

function spellingOf({ tree, file }: CallSite, arg: Argument, edits: readonly Substitution[]): Spelling {
  const written = lifted(arg.code, edits).takenFrom(file);
  const steps = tree.types.adjustments.get(arg.expr) ?? [];
  const expr = tree.body.exprs[arg.expr];
  const isSame = adjustedType(tree.types, arg.expr) === tree.types.exprTypes[arg.expr];
  if (!arg.isReceiver || isSame) {
    const operand =
      isSame && expr.kind === "borrow" && !expr.raw && tree.isPlainPlace(expr.operand)
        ? tree.written(expr.operand)
        : undefined;
    return { value: written, place: operand && lifted({ ...operand, source: arg.code.source }).takenFrom(file) };
  }
  let [value, place]: [Fragment, Fragment | undefined] = [written, undefined];
  for (const step of steps) {
    if (step.kind === "deref") value = rust`*${fittedInto(value, "*X")}`;
    if (step.kind === "borrow")
      [place, value] = [value, rust`&${step.mutable ? "mut " : ""}${fittedInto(value, "&X")}`];
  }
  return { value, place: tree.isPlainPlace(arg.expr) && steps.at(-1)?.kind === "borrow" ? place : undefined };
}

/** Whether the parameter's type is what tells the argument's, and its uses in the body would not. */
function losesType({ tree }: CallSite, inner: BodyTree, { expr }: Argument, uses: readonly BindingUse[]): boolean {
  if (motion.isSelfTyped(tree, expr)) return false;
  if (!motion.isTypedByItsVariables(tree, expr)) return true;
  const type = displayType(tree.db, stripReferences(tree.types.exprTypes[expr]));
  const isTold = (use: BindingUse): boolean => !inner.isLast(use.expr) && motion.isTypedByContext(inner, use.expr);
  const fallsBack = (use: BindingUse): boolean => motion.fallsBackTo(type, inner, use.expr);
  return uses.length === 0 || !(isTold(uses[0]) || uses.every(fallsBack));
}

/** Whether the argument gives the same wherever, and however often, the body uses it. */
function canSubstitute(
  call: CallSite,
  inner: BodyTree,
  arg: Argument,
  uses: readonly BindingUse[],
  { place }: Spelling,
): boolean {
  const { tree, args, callee } = call;
  const type = adjustedType(tree.types, arg.expr);
  if (uses.some((use) => (changesPlace(use) && !use.throughPointer) || use.capture?.mode === "value")) return false;
  const own = new Behaviour(tree, [arg.expr]);
  const words = wordsIn(arg.code.source.slice(arg.code.start, arg.code.end));
  const declared = inner.body.bindings.filter(({ patterns }) => !inner.body.params.includes(patterns[0]));
  if (declared.some(({ name }) => words.has(name))) return false;
  if (callee.block.statements.some((statement) => "name" in statement && words.has(statement.name?.ident ?? "")))
    return false;
  const others = new Behaviour(
    tree,
    args.filter((other) => other !== arg).map(({ expr }) => expr),
  );
  // Each use would call `Deref` anew, and borrow all of the pointer for it.
  const derefs = tree
    .exprsWithin([arg.expr])
    .some(
      (id) =>
        tree.types.callees.has(id) ||
        tree.types.adjustments.get(id)?.some((step) => step.kind === "deref" && step.overloaded),
    );
  if (derefs && (place || tree.isPlainPlace(arg.expr)) && uses.length > 1) return false;
  if (tree.body.exprs[arg.expr].kind === "literal") return !motion.isCoerced(tree, arg.expr);
  if (losesType(call, inner, arg, uses)) return false;
  if (place) return true;
  if (motion.isCoerced(tree, arg.expr)) return false;
  if (others.writes.some((binding) => own.effects.uses.has(binding))) return false;
  if (motion.hasNoticeableDrop(tree.db, type)) return false;
  if (tree.isPlainPlace(arg.expr)) {
    // The body may move what the call only reborrowed.
    return !(rawTy(type).kind === "ref" && uses.some(({ kind }) => kind === "move"));
  }
  const approach = uses.length === 1 ? inner.approach(inner.body.root, uses[0].expr) : undefined;
  const isTaken = uses.every(({ kind, throughPointer }) => kind === "copy" || kind === "move" || throughPointer);
  if (tree.body.exprs[arg.expr].kind === "path") return tree.isCopy(type) && own.isPure;
  const isOnce =
    approach !== undefined && !approach.conditional && (approach.before.length === 0 || !own.effects.mayPanic);
  return isOnce && isTaken && own.isPure && motion.temporariesOf(tree, arg.expr).length === 0;
}

function annotationFor(call: CallSite, arg: Argument, type: TyId): string | undefined {
  const { tree } = call;
  const isReborrowed = rawTy(type).kind === "ref" && rawTy(type).mutable && tree.isPlace(arg.expr);
  const isCoerced = !arg.isReceiver && motion.isCoerced(tree, arg.expr);
  const isUnsized = tree.types.adjustments.get(arg.expr)?.some(({ kind }) => kind === "unsize");
  const isPlain =
    motion.isSelfTyped(tree, arg.expr) &&
    !isCoerced &&
    !isUnsized &&
    !(isReborrowed && !motion.isCoerced(tree, arg.expr));
  const text = isPlain ? "" : motion.writeType(tree.db, type, tree.scopeOf(arg.expr).module);
  if (text === undefined && isReborrowed && !isCoerced) return "&mut _";
  return text === undefined && !isCoerced ? "" : text;
}

/** `patternOf` respells a parameter's pattern for the call site. `inside` are edits within the arguments. */
export function passArguments(
  call: CallSite,
  inner: BodyTree,
  patternOf: (pattern: ast.Pat) => Fragment | undefined,
  inside: readonly Substitution[],
  receivers: ReadonlySet<ExprId>,
): Passing | undefined {
  const { tree, callee, args } = call;
  const { selfParam, params = [] } = callee.node.paramList ?? {};
  const passing: Passing = { bindings: [], substitutions: [], needsTemporaries: false };
  const textOf = ({ code }: Argument): string => code.source.slice(code.start, code.end);
  const taken = wordsIn(`${callee.node.text} ${args.map(textOf).join(" ")}`);
  // Patterns whose names would hide a variable from a later argument.
  const postponed: Binding[] = [];
  for (const [at, arg] of args.entries()) {
    const pat = inner.body.pats[inner.body.params[at]];
    const binding = pat.kind === "binding" && pat.inner === undefined ? inner.body.bindings[pat.binding] : undefined;
    const uses = pat.kind === "binding" ? bindingUses(inner.db, callee.def, pat.binding) : [];
    const sites = motion.sitesOf(inner, uses);
    if (!sites) return undefined;
    const type = adjustedType(tree.types, arg.expr);
    const closure = tree.body.exprs[arg.expr].kind === "closure" ? motion.closureAnnotations(tree, arg.expr) : [];
    if (!closure) return undefined;
    const edits = inside.filter(({ range }) => arg.code.start <= range.start && range.end <= arg.code.end);
    const spelling = spellingOf(call, arg, [...closure, ...edits]);
    const { value, place } = spelling;

    const fits = sites.every((site) => motion.accepts(inner, site, value));
    if (binding && !binding.mode.startsWith("ref") && fits && canSubstitute(call, inner, arg, uses, spelling)) {
      const written = motion.isTypedByItsVariables(tree, arg.expr)
        ? undefined
        : motion.writeType(tree.db, type, tree.scopeOf(arg.expr).module);
      for (const site of sites) {
        const needsType =
          written !== undefined && !place && (inner.isLast(site.expr) || !motion.isTypedByContext(inner, site.expr));
        const content = needsType ? motion.ascribed(value, written, inner, site.expr) : value;
        passing.substitutions.push(
          place && !receivers.has(site.expr)
            ? motion.replacingByBorrow(inner, site, place, value)
            : motion.replacing(site, content),
        );
      }
      continue;
    }

    const annotation = annotationFor(call, arg, type);
    if (annotation === undefined) return undefined;
    const lent = [...(motion.isTemporary(tree, arg.expr) ? [arg.expr] : []), ...motion.temporariesOf(tree, arg.expr)];
    const reachesResult = (id: ExprId): boolean =>
      !motion.isPromotable(tree, id) && motion.lastBorrower(tree, id, arg.expr) === arg.expr;
    passing.needsTemporaries ||=
      motion.borrowsTemporary(tree, arg.expr) ||
      (canHoldLoan(tree.db, tree.types.exprTypes[call.site.expr]) && lent.some(reachesResult));
    const others = wordsIn(
      args
        .filter((other) => other !== arg)
        .map(textOf)
        .join(" "),
    );
    const written = params[at - Number(!!selfParam)]?.pat;
    let pattern: Piece = written && patternOf(written);
    if (binding && (binding.name === "self" || others.has(binding.name))) {
      const name = freshName(binding.name === "self" ? "this" : binding.name, (each) => taken.has(each));
      taken.add(name);
      pattern = `${{ value: "", mut: "mut ", ref: "ref ", refMut: "ref mut " }[binding.mode]}${name}`;
      passing.substitutions.push(...sites.map((site) => motion.replacing(site, name)));
    } else if (pat.kind === "wildcard" && !tree.isCopy(type)) {
      pattern = freshName("_unused", (each) => taken.has(each));
    } else if (!pattern) {
      return undefined;
    } else if (!binding && written?.descendantsOfKind("Name").some(({ ident }) => others.has(ident))) {
      const name = freshName("argument", (each) => taken.has(each));
      taken.add(name);
      postponed.push({ pattern, type: "", value: fragment(name), expr: arg.expr });
      pattern = name;
    }
    // A closure that was called as `FnOnce` is now called as what it is.
    const isCalledMutably = binding?.mode === "value" && tree.types.closures.get(arg.expr)?.kind === "FnMut";
    if (isCalledMutably) pattern = ["mut ", pattern];
    const isIdle =
      annotation === "" && fragment(pattern).text === value.text && !motion.hasNoticeableDrop(tree.db, type);
    if (!isIdle) passing.bindings.push({ pattern, type: annotation, value, expr: arg.expr });
  }
  passing.bindings.push(...postponed);
  return postponed.length > 0 && passing.needsTemporaries ? undefined : passing;
}
