/** Lowers patterns in two passes: all the tests, then the bindings, so that a failed match moves nothing. */
import { positionOf } from "../../base/positions";
import { type BinaryOperator, type DefId, type Pat, type PatId, kindOf, membersOf, parentOf } from "../../names";
import { USIZE, fieldsOf, integerValue, matchedType, tyData } from "../../types";
import { isForeignNonExhaustive } from "../type-facts";
import { fieldOfElement, somePat } from "../walk";
import type { Builder, JumpTarget } from "./builder";
import { lowerOperand } from "./expressions";
import { type LocalId, type Operand, type Place, type Projection, project, wholeLocal } from "./model";
import type { DropScope } from "./scopes";

export function declarePattern(b: Builder, id: PatId, scope?: DropScope): void {
  somePat(b.body, id, (pat, at) => {
    const isFirst = pat.kind === "binding" && b.body.bindings[pat.binding].patterns[0] === at;
    if (isFirst) b.declare(pat.binding as number as LocalId, scope);
    return false;
  });
}

function peel(b: Builder, id: PatId, place: Place): Place {
  return (b.types.peeledReferences.get(id) ?? []).reduce((outer) => b.deref(outer), place);
}

/** The sub-patterns, each with the place that it matches. Not for or-patterns. */
function partsOf(b: Builder, id: PatId, pat: Pat, place: Place): [PatId, Place][] {
  const part = (inner: PatId, step: Projection): [PatId, Place] => [inner, project(place, step)];
  const owner = b.types.patPaths.get(id)?.def;
  const field = (inner: PatId, index: number): [PatId, Place] =>
    part(inner, { kind: "field", index, owner, ty: matchedType(b.types, inner) });
  const declared = owner === undefined ? [] : fieldsOf(b.db, owner);
  switch (pat.kind) {
    case "binding":
      return pat.inner === undefined ? [] : [[pat.inner, place]];
    case "reference":
      return [[pat.inner, b.deref(place)]];
    case "tuple":
    case "tupleStruct": {
      const count = pat.kind === "tuple" ? tyData(b.typeOf(place)).args.length : declared.length;
      return pat.elements.map((inner, at) => field(inner, fieldOfElement(at, pat.elements.length, pat.rest, count)));
    }
    case "record":
      return pat.fields.map((each) => field(each.pat, positionOf(declared, each.name)));
    case "slice": {
      const { prefix, middle, suffix } = pat;
      const whole = tyData(b.typeOf(place));
      const length = whole.kind === "array" ? integerValue(whole.args[1]) : undefined;
      const leastLength = Number(length ?? prefix.length + suffix.length);
      const element = (inner: PatId, index: number): [PatId, Place] =>
        part(inner, { kind: "element", index, leastLength, ty: matchedType(b.types, inner) });
      const parts = [...prefix.map(element), ...suffix.map((inner, at) => element(inner, at - suffix.length))];
      if (middle === undefined) return parts;
      const ty = matchedType(b.types, middle);
      return [...parts, part(middle, { kind: "subslice", prefix: prefix.length, suffix: suffix.length, ty })];
    }
    default:
      return [];
  }
}

/** Goes on if the pattern matches. */
export function testPattern(b: Builder, id: PatId, outer: Place, otherwise: JumpTarget): void {
  const pat = b.body.pats[id];
  const place = peel(b, id, outer);
  if (pat.kind === "or") return chooseAlternative(b, pat.alternatives, place, otherwise, () => {});
  const { at } = b;
  b.at = { pat: id };
  const { block } = b.frame;
  testOutermost(b, id, pat, place, otherwise);
  if (b.frame.block !== block) b.tested.push(place);
  b.at = at;
  for (const [inner, part] of partsOf(b, id, pat, place)) testPattern(b, inner, part, otherwise);
}

function testOutermost(b: Builder, id: PatId, pat: Pat, place: Place, otherwise: JumpTarget): void {
  const compare = (operator: BinaryOperator, value: Operand, subject = place): void =>
    b.check({ kind: "test", place: subject, operator, value }, otherwise);
  if (pat.kind === "literal") {
    compare("==", lowerOperand(b, pat.expr));
  } else if (pat.kind === "range") {
    if (pat.start !== undefined) compare(">=", lowerOperand(b, pat.start));
    if (pat.end !== undefined) compare(pat.inclusive ? "<=" : "<", lowerOperand(b, pat.end));
  } else if (pat.kind === "slice") {
    const count = pat.prefix.length + pat.suffix.length;
    if (tyData(b.typeOf(place)).kind === "array" || (count === 0 && pat.middle !== undefined)) return;
    const constant = { kind: "literal", literal: { kind: "int", value: String(count) } } as const;
    const length = b.store(USIZE, { kind: "length", place });
    compare(pat.middle === undefined ? "==" : ">=", { kind: "constant", constant, ty: USIZE }, length);
  } else if (pat.kind === "path" || pat.kind === "tupleStruct" || pat.kind === "record" || pat.kind === "missing") {
    const item = b.types.patPaths.get(id);
    if (!item) return b.check(b.unknown(), otherwise);
    const kind = kindOf(b.db, item.def);
    if (kind === "const") compare("==", { kind: "constant", constant: { kind: "item", item }, ty: b.typeOf(place) });
    else if (kind === "variant" && hasSiblings(b, item.def))
      b.check({ kind: "isVariant", place, variant: item.def }, otherwise);
  }
}

function hasSiblings(b: Builder, variant: DefId): boolean {
  const parent = parentOf(b.db, variant) ?? variant;
  return membersOf(b.db, parent).ids.length > 1 || isForeignNonExhaustive(b.db, b.scope, parent);
}

/** Without `otherwise` it is known that one of them matches. */
function chooseAlternative(
  b: Builder,
  alternatives: readonly PatId[],
  place: Place,
  otherwise: JumpTarget | undefined,
  onMatch: (alternative: PatId) => void,
): void {
  const end = b.newBlock();
  for (const alternative of alternatives) {
    const next = b.newTarget();
    testPattern(b, alternative, place, next);
    onMatch(alternative);
    b.goto(end, next.block);
  }
  if (otherwise) b.jump(otherwise, end);
  else b.enter(end);
}

/** For a guard the bindings only look at the value. */
export function bindPattern(b: Builder, id: PatId, outer: Place, forGuard = false): void {
  const pat = b.body.pats[id];
  if (!somePat(b.body, id, (each) => each.kind === "binding")) return;
  const place = peel(b, id, outer);
  if (pat.kind === "or") {
    return chooseAlternative(b, pat.alternatives, place, undefined, (chosen) =>
      bindPattern(b, chosen, place, forGuard),
    );
  }
  // The inner bindings of `whole @ Some(part)` copy or borrow before the whole is moved.
  for (const [inner, part] of partsOf(b, id, pat, place)) bindPattern(b, inner, part, forGuard);
  if (pat.kind !== "binding") return;
  const { at } = b;
  b.at = { pat: id };
  const mode = b.types.bindingModes.get(id) ?? "move";
  const variable = wholeLocal(pat.binding);
  if (mode !== "move") b.assign(variable, { kind: "borrow", place, mutable: mode === "refMut" && !forGuard, forGuard });
  else b.assignOperand(variable, forGuard ? { kind: "peek", place } : b.consume(place));
  b.at = at;
}
