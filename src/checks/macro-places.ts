/** Finds the user's text behind code that a macro wrote or copied. */
import { type FileRange, type TextRange, encloses } from "../base/text";
import { type SourceId, type SourceRange, bodyWithMap, isDerived, kindOf, membersOf, sourceOf } from "../names";
import {
  type Located,
  type Semantics,
  beside,
  callOf,
  callRange,
  declarationOf,
  defAt,
  outOfBodies,
  rangeOf,
  writtenSpan,
} from "../semantics";
import * as ast from "../syntax";
import { type TyId, displayType, fieldTypes, inferBody, leafOf, someType, stripReferences, subjectOf } from "../types";
import type { Report } from "./report";
import { fieldPart } from "./rules/items/parts";

/** A proc macro can give any token of its own the place of one of the user's. */
export function isSpelledOut(sema: Semantics, { source, start, end }: SourceRange, range: FileRange): boolean {
  if (sourceOf(sema.db, source).kind === "file") return true;
  const bare = (text: string): string => ast.normalised(text).replace(/\br#|[^\p{L}\p{N}_]/gu, "");
  const original = sema.file(range.file)?.node.source.slice(range.start, range.end) ?? "";
  return bare(sema.root(source).source.slice(start, end).replace(/\x03./g, "")) === bare(original);
}

/** What the user wrote of a range, if the macro kept it as it was. */
export function userSpan(sema: Semantics, range: SourceRange): FileRange | undefined {
  const visible = outOfBodies(sema.db, range);
  const found = visible && writtenSpan(sema.db, visible);
  return visible && found && isSpelledOut(sema, visible, found) ? found : undefined;
}

/** The call that the user wrote and whose whole value an expression is. */
function callGiving(sema: Semantics, { source, node }: Located): FileRange | undefined {
  let at = node;
  while (at.parent && (at.parent.kind === "GroupExpr" || ("tailExpr" in at.parent && at.parent.tailExpr === at))) {
    at = at.parent;
  }
  const isWhole = at.kind === "MacroStmts" || at.parent?.kind === "ExprRoot";
  const call = isWhole ? callOf(sema, source) : undefined;
  const outer = call?.node.parent?.kind === "MacroExpr" ? beside(call, call.node.parent) : undefined;
  return outer && (userSpan(sema, rangeOf(outer)) ?? callGiving(sema, outer));
}

interface WrittenCall {
  /** The macro call, or the item under the attribute or derive. */
  readonly node: Located | undefined;
  readonly name: FileRange;
  readonly isDerive: boolean;
}

/** The innermost call around a source that the user wrote. */
function writtenCall(sema: Semantics, source: SourceId): WrittenCall | undefined {
  const { db } = sema;
  const call = sourceOf(db, source).kind === "file" ? undefined : callRange(db, source);
  if (!call) return undefined;
  const node = callOf(sema, source);
  const path = node?.node.kind === "MacroCall" ? node.node.path : undefined;
  const name = userSpan(sema, node && path ? rangeOf(beside(node, path)) : call);
  if (name) return { node, name, isDerive: !path && isDerived(db, source) };
  return writtenCall(sema, outOfBodies(db, call)?.source ?? call.source);
}

/** The first argument of the call that has the type. */
function argumentOfType(sema: Semantics, { site, actual }: Report, { node, name }: WrittenCall): FileRange | undefined {
  const { db } = sema;
  const whole = node?.node.kind === "MacroCall" ? writtenSpan(db, rangeOf(node)) : undefined;
  if (!whole || !("owner" in site) || actual === undefined) return undefined;
  const { map } = bodyWithMap(db, site.owner);
  const suspects = inferBody(db, site.owner).exprTypes.flatMap((ty, expr) => {
    const range = stripReferences(ty) === stripReferences(actual) ? userSpan(sema, map.exprs[expr]) : undefined;
    return range?.file === whole.file && encloses(whole, range) && !encloses(range, name) ? range : [];
  });
  return suspects.sort((a, b) => a.start - b.start || b.end - a.end)[0];
}

/** The type of the first field that mentions `culprit`. A derive declares `T` anew, so types are compared as text. */
function fieldMentioning(sema: Semantics, item: Located, culprit: TyId): FileRange | undefined {
  const { db } = sema;
  const adt = defAt(sema, item);
  const text = displayType(db, stripReferences(culprit));
  for (const owner of adt === undefined ? [] : kindOf(db, adt) === "enum" ? membersOf(db, adt).ids : [adt]) {
    const index = fieldTypes(db, owner).findIndex((ty) => someType(ty, (part) => displayType(db, part) === text));
    const declaration = index < 0 ? undefined : declarationOf(sema, owner);
    const [type] = [(declaration && fieldPart(db, owner, index, "type")(declaration.node)) ?? []].flat();
    if (declaration && type) return userSpan(sema, { source: declaration.source, start: type.start, end: type.end });
  }
  return undefined;
}

/**
 * For a fault at `part` of a macro's own code: the call if its value is at fault, the argument or field whose type is at fault, the place that a proc macro
 * gave that code, or else the macro's name. In `assert_eq!(count, "3")` the macro compares two variables of its own,
 * but `"3"` is what is wrong.
 */
export function placeInMacroCall(
  sema: Semantics,
  report: Report,
  node: Located,
  part: TextRange,
): FileRange | undefined {
  const { source } = node;
  const isAboutValue = report.id === "type-mismatch" || (part.start === node.node.start && part.end === node.node.end);
  const whole = isAboutValue ? callGiving(sema, node) : undefined;
  const call = writtenCall(sema, source);
  if (whole || !call) return whole;
  const culprit = report.unmet && subjectOf(leafOf(report.unmet.failure));
  const field =
    call.isDerive && call.node && culprit !== undefined ? fieldMentioning(sema, call.node, culprit) : undefined;
  const given = writtenSpan(sema.db, { source, start: part.start, end: part.end });
  return argumentOfType(sema, report, call) ?? given ?? field ?? call.name;
}
