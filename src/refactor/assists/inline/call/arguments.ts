/**
 * Hands the arguments to an inlined body: directly where nothing could tell, and otherwise by a `let`
 * each, in order.
 */
import { encloses } from "../../../../base/text";
import { bindingUses } from "../../../../flow";
import { type Binding as Variable, type ExprId, type Pat, bindsByRef } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type TyId, adjustedType, isMutableRef } from "../../../../types";
import { canHoldLoan } from "../../../../types/regions";
import { type Fragment, type Piece, type Substitution, fittedInto, fragment, lifted, rust } from "../../../edit";
import { freshName, wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import type { BodyTree } from "../../common/motion";
import type { Argument, CallSite } from "./call-site";
import { canSubstitute } from "./substitution";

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

function annotationFor(call: CallSite, arg: Argument, type: TyId): string | undefined {
  const { tree } = call;
  const isReborrowed = isMutableRef(type) && tree.isPlace(arg.expr);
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

const textOf = ({ code }: Argument): string => code.source.slice(code.start, code.end);

/** An argument, and the parameter that takes it. */
interface Pair extends Spelling {
  readonly arg: Argument;
  readonly pat: Pat;
  /** Absent for `self`. */
  readonly written: ast.Pat | undefined;
  /** Present if the pattern is just a name. */
  readonly variable: Variable | undefined;
  readonly spots: readonly motion.ExprSpot[];
}

/** `receivers` have become arguments, and need the reference itself. */
function substituted({ tree }: CallSite, inner: BodyTree, pair: Pair, receivers: ReadonlySet<ExprId>): Substitution[] {
  const { arg, value, place } = pair;
  const type =
    place || motion.isTypedByItsVariables(tree, arg.expr)
      ? undefined
      : motion.writeType(tree.db, adjustedType(tree.types, arg.expr), tree.scopeOf(arg.expr).module);
  return pair.spots.map((spot) => {
    if (place && !receivers.has(spot.expr)) return motion.replacingByBorrow(inner, spot, place, value);
    const isTold = !inner.isLast(spot.expr) && motion.isTypedByContext(inner, spot.expr);
    return motion.replacing(
      spot,
      type === undefined || isTold ? value : motion.ascribed(value, type, inner, spot.expr),
    );
  });
}

/** Whether a `let` would drop a temporary of the argument while it is still borrowed. */
function needsTemporaries({ tree, spot }: CallSite, { expr }: Argument): boolean {
  const lent = [...(motion.isTemporary(tree, expr) ? [expr] : []), ...motion.temporariesOf(tree, expr)];
  const reachesResult = (id: ExprId): boolean =>
    !motion.isPromotable(tree, id) && motion.lastBorrower(tree, id, expr) === expr;
  return (
    motion.borrowsTemporary(tree, expr) ||
    (canHoldLoan(tree.db, tree.types.exprTypes[spot.expr]) && lent.some(reachesResult))
  );
}

const MODIFIERS = { value: "", mut: "mut ", ref: "ref ", refMut: "ref mut " };

/** The arguments that get a variable. */
class Lets {
  readonly passing: Passing = { bindings: [], substitutions: [], needsTemporaries: false };
  /** Patterns whose names would hide a variable from a later argument. */
  readonly postponed: Binding[] = [];
  private readonly taken: Set<string>;

  constructor(
    private readonly call: CallSite,
    private readonly respell: (pattern: ast.Pat) => Fragment | undefined,
  ) {
    this.taken = wordsIn(`${call.callee.node.text} ${call.args.map(textOf).join(" ")}`);
  }

  /** False if the type or the pattern cannot be written. */
  bind(pair: Pair): boolean {
    const { tree } = this.call;
    const { arg, value, variable } = pair;
    const type = adjustedType(tree.types, arg.expr);
    const annotation = annotationFor(this.call, arg, type);
    let pattern = this.patternFor(pair, type);
    if (annotation === undefined || !pattern) return false;
    this.passing.needsTemporaries ||= needsTemporaries(this.call, arg);
    // A closure that was called as `FnOnce` is now called as what it is.
    if (variable?.mode === "value" && tree.types.closures.get(arg.expr)?.kind === "FnMut") pattern = ["mut ", pattern];
    const isIdle =
      annotation === "" && fragment(pattern).text === value.text && !motion.hasNoticeableDrop(tree.db, type);
    if (!isIdle) this.passing.bindings.push({ pattern, type: annotation, value, expr: arg.expr });
    return true;
  }

  private patternFor({ arg, pat, written, variable, spots }: Pair, type: TyId): Piece {
    const { tree, args } = this.call;
    const others = wordsIn(args.map((other) => (other === arg ? "" : textOf(other))).join(" "));
    if (variable && (variable.name === "self" || others.has(variable.name))) {
      const name = this.fresh(variable.name === "self" ? "this" : variable.name);
      this.passing.substitutions.push(...spots.map((spot) => motion.replacing(spot, name)));
      return MODIFIERS[variable.mode] + name;
    }
    if (pat.kind === "wildcard" && !tree.isCopy(type)) return this.fresh("_unused");
    const pattern = written && this.respell(written);
    if (!pattern || variable || !written.descendantsOfKind("Name").some(({ ident }) => others.has(ident)))
      return pattern;
    const name = this.fresh("argument");
    this.postponed.push({ pattern, type: "", value: fragment(name), expr: arg.expr });
    return name;
  }

  private fresh(base: string): string {
    const name = freshName(base, (each) => this.taken.has(each));
    this.taken.add(name);
    return name;
  }
}

/** `respell` gives a parameter's pattern for the call site. `inside` are edits within the arguments. */
export function passArguments(
  call: CallSite,
  inner: BodyTree,
  respell: (pattern: ast.Pat) => Fragment | undefined,
  inside: readonly Substitution[],
  receivers: ReadonlySet<ExprId>,
): Passing | undefined {
  const { tree, callee, args } = call;
  const { selfParam, params = [] } = callee.node.paramList ?? {};
  const lets = new Lets(call, respell);
  const { passing, postponed } = lets;
  for (const [at, arg] of args.entries()) {
    const pat = inner.body.pats[inner.body.params[at]];
    const variable = pat.kind === "binding" && pat.inner === undefined ? inner.body.bindings[pat.binding] : undefined;
    const uses = pat.kind === "binding" ? bindingUses(inner.db, callee.def, pat.binding) : [];
    const spots = motion.spotsOf(inner, uses);
    const annotations = tree.body.exprs[arg.expr].kind === "closure" ? motion.closureAnnotations(tree, arg.expr) : [];
    if (!spots || !annotations) return undefined;
    const edits = [...annotations, ...inside.filter(({ range }) => encloses(arg.code, range))];
    const written = params[at - Number(!!selfParam)]?.pat;
    const pair = { ...spellingOf(call, arg, edits), arg, pat, written, variable, spots };
    const fits =
      variable && !bindsByRef(variable.mode) && spots.every((spot) => motion.accepts(inner, spot, pair.value));
    if (fits && canSubstitute(call, inner, arg, uses, pair.place !== undefined)) {
      passing.substitutions.push(...substituted(call, inner, pair, receivers));
    } else if (!lets.bind(pair)) return undefined;
  }
  passing.bindings.push(...postponed);
  return postponed.length > 0 && passing.needsTemporaries ? undefined : passing;
}
