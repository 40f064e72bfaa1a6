/** Finds each use of an item, field or macro, to ask whether it is deprecated or unstable. */
import { positionOf } from "../../base/positions";
import { isKind } from "../../base/tags";
import { fieldOfElement } from "../../flow";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type Body, type DefId, type Path, type Scope, type SourceId, crateOf, findAttr } from "../../names";
import { nameSpelt } from "../../syntax";
import { type BodyNode, type TyId, UNKNOWN, fieldsOf, inferBody, traitOfItem } from "../../types";
import { type Part, type Report, memberPart } from "../report";
import { followQualifier, isCertainlyAbsent } from "../silence/certainty";
import { mayLackSomeImpl } from "../silence/unseen-impls";
import { type PlacedUse, importSegment } from "./imports";
import { type Details, isInStd, judgeFieldUse, judgeItemUse, judgeMacroUse, unstableUse } from "./stability";

type Mark = (segment: number, details: Details) => void;

/** A stable item may not be reached through an unstable module. `moduleAt` gives what a segment before it names. */
function checkQualifier(
  db: Db,
  user: DefId,
  used: DefId,
  count: number,
  moduleAt: (index: number) => DefId | undefined,
  mark: Mark,
): void {
  if (count < 2 || !isInStd(db, used)) return;
  if (findAttr(names.itemData(db, used), "rustc_allowed_through_unstable_modules")) return;
  for (let index = 0; index < count; index++) {
    const module = moduleAt(index);
    const details = module === undefined ? undefined : unstableUse(db, user, module);
    if (details) return mark(index, details);
  }
}

const isMacroWritten = (firstSegment: string | undefined): boolean => firstSegment?.startsWith("$crate") === true;

/** `count` segments of the path lead to `def`. */
export function checkPathUse(db: Db, scope: Scope, path: Path, def: DefId, count: number, mark: Mark): void {
  const { segments } = path;
  if (isMacroWritten(segments[0].name)) return;
  const user = scope.owner ?? scope.module;
  const details = judgeItemUse(db, user, def);
  // A lone name may be hidden by one that we do not see.
  if (details && (count > 1 || isCertainlyAbsent(db, scope.module, undefined, segments[0].name)))
    mark(count - 1, details);
  const moduleAt = (index: number): DefId | undefined => {
    const target = names.resolvePathPrefix(
      db,
      scope,
      { ...path, segments: segments.slice(0, index + 1) },
      "type",
    )?.target;
    return target?.kind === "def" ? target.def : undefined;
  };
  if (!details) checkQualifier(db, user, def, count - 1, moduleAt, mark);
}

export function checkImportedItems(db: Db, uses: readonly PlacedUse[], reports: Report[]): void {
  const world = names.finishedWorld(db);
  for (const { source, module, entry } of uses) {
    entry.imports.forEach(({ path: written, name, typeOnly }, position) => {
      const path = written[0] === "::" ? written.slice(1) : written;
      const { index, container } = followQualifier(db, module, written, true);
      if (index !== path.length - 1 || isMacroWritten(path[0])) return;
      const mark: Mark = (segment, details) =>
        reports.push({ ...details, site: { source, key: entry.key }, part: importSegment(position, segment) });
      const isRelative = path === written && db.crate(crateOf(module)).edition > 2015;
      const namespaces = name === undefined || typeOnly ? (["type"] as const) : names.NAMESPACES;
      const defs = namespaces.flatMap((namespace) => {
        if (container !== undefined) return names.entryIn(world, container, path[index])?.[namespace]?.def ?? [];
        return (isRelative ? names.lookupLexical : names.lookupGlobal)(world, module, path[index], namespace) ?? [];
      });
      const faults = defs.flatMap((def) => judgeItemUse(db, module, def) ?? []);
      if (faults.length > 0 && faults.length === defs.length) return mark(index, faults[0]);
      const moduleAt = (at: number): DefId | undefined =>
        followQualifier(db, module, written.slice(0, written.length - path.length + at + 2), true).container;
      if (defs.length > 0) checkQualifier(db, module, defs[0], index, moduleAt, mark);
    });
  }
}

export function checkMacroUse(db: Db, expansion: SourceId, reports: Report[]): void {
  const source = names.sourceOf(db, expansion);
  if (source.kind !== "expansion" || source.attribute >= 0 || source.parent === undefined) return;
  const { macro, container } = source;
  const details = judgeMacroUse(db, container, macro);
  if (!details || !names.isScopeComplete(db, names.scopeOf(db, container).module)) return;
  // Each `println!` calls an unstable macro, which is not worth a report that is never shown.
  const call = names.sourceOf(db, source.parent).kind === "expansion" && names.spanOf(db, source.parent, source.key);
  if (call && names.hygieneOf(db, source.parent, call.start)) return;
  reports.push({ ...details, site: { expansion }, part: memberPart });
}

function recordField(name: string): Part {
  return (node) => {
    if (!isKind(node, "RecordExpr", "RecordPat")) return undefined;
    const fields = node.fieldList?.fields ?? [];
    return fields.filter((field) => nameSpelt((field.nameRef ?? field.lastToken)?.text ?? "") === name);
  };
}

/** The methods, associated items and fields, which only inference finds. */
export function checkMemberUses(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  const { owner, exprs, pats } = body;
  const { callees, fields, exprPaths, patPaths } = inferBody(db, owner);
  const member = (at: BodyNode, def: DefId, args: readonly TyId[], path?: Path): void => {
    const details = isMacroWritten(path?.segments[0]?.name) ? undefined : judgeItemUse(db, owner, def);
    if (!details) return;
    const scope = scopeAt(at);
    // What name resolution finds by itself is judged with the other paths.
    if (path && !path.selfType && names.resolvePath(db, scope, path, "type")?.used === path.segments.length) return;
    if (path && !path.selfType && names.resolvePath(db, scope, path, "value")?.used === path.segments.length) return;
    if (
      names.parentOf(db, def) === names.moduleOf(db, def) ||
      (traitOfItem(db, def) !== undefined && args[0] === UNKNOWN)
    )
      return;
    // A trait or impl that we do not see may have a better item of that name.
    if (!names.isScopeComplete(db, scope.module) || mayLackSomeImpl(db, crateOf(owner))) return;
    reports.push({ ...details, site: { owner, at }, part: memberPart });
  };
  const field = (at: BodyNode, holder: DefId, index: number, part?: Part): void => {
    const data = fieldsOf(db, holder)[index];
    const details = data && judgeFieldUse(db, owner, holder, data);
    if (details) reports.push({ ...details, site: { owner, at }, part });
  };
  const namedFields = (at: BodyNode, holder: DefId, written: readonly { name: string }[]): void => {
    for (const { name } of written) field(at, holder, positionOf(fieldsOf(db, holder), name), recordField(name));
  };

  for (const [expr, { def, args }] of callees) if (exprs[expr].kind === "methodCall") member({ expr }, def, args);
  for (const [expr, { owner: holder, index }] of fields) if (holder !== undefined) field({ expr }, holder, index);
  for (const [expr, { def, args }] of exprPaths) {
    const written = exprs[expr];
    if ("path" in written) member({ expr }, def, args, written.path);
    // The compiler minds a variant's fields only in patterns.
    if (written.kind === "record" && names.kindOf(db, def) !== "variant") namedFields({ expr }, def, written.fields);
  }
  for (const [pat, { def, args }] of patPaths) {
    const written = pats[pat];
    if ("path" in written) member({ pat }, def, args, written.path);
    if (written.kind === "record") namedFields({ pat }, def, written.fields);
    if (written.kind !== "tupleStruct") continue;
    const { elements, rest } = written;
    elements.forEach((element, position) =>
      field({ pat: element }, def, fieldOfElement(position, elements.length, rest, fieldsOf(db, def).length)),
    );
  }
}
