/** Named parts that are still missing: the fields of a record, and the associated types of a bound. */
import { crateOf, fieldVisibility, isVisibleFrom, itemData, kindOf, membersOf, stdItem } from "../../../names";
import { classifyPath, localsAt, recordOwner, typeOfExpr } from "../../../semantics";
import type * as ast from "../../../syntax";
import { implementsTrait, supertraits } from "../../../types";
import { typeText } from "../../describe";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";
import { nameSpelt } from "../../../syntax";

type RecordField = ast.RecordExprField | ast.RecordPatField;

function writtenName(field: RecordField): string | undefined {
  if (field.nameRef) return field.nameRef.ident;
  if (field.kind === "RecordExprField") return field.expr && nameSpelt(field.expr.text);
  return field.pat?.kind === "IdentPat" ? field.pat.name?.ident : undefined;
}

function addDefaultRest(request: Request, record: ast.RecordExpr): void {
  const { db, scope, sema } = request;
  const type = typeOfExpr(sema, request.at(record));
  const trait = stdItem(db, crateOf(scope.module), ["core", "default", "Default"]);
  if (record.fieldList?.hasRest || type === undefined || trait === undefined) return;
  if (!implementsTrait(db, scope, type, trait)) return;
  request.add({ label: "..Default::default()", kind: "field", filter: "Default", score: Nearness.module });
}

/** False if the record's type is unknown. */
export function addMissingFields(request: Request, field: RecordField): boolean {
  const { db, scope, sema } = request;
  const record = field.parent?.parent;
  if (record?.kind !== "RecordExpr" && record?.kind !== "RecordPat") return false;
  const owner = recordOwner(sema, request.at(record));
  const data = owner === undefined ? undefined : itemData(db, owner);
  if (owner === undefined || !data || !("fields" in data)) return false;
  const fields: readonly RecordField[] = record.fieldList?.fields ?? [];
  const written = new Set(fields.filter((other) => other !== field).map(writtenName));
  const locals = new Set(localsAt(sema, request.at(field))?.locals.map(({ name }) => name));
  const missing = [...data.fields.entries()].filter(([, { name }]) => !written.has(name));
  for (const [index, { name, type }] of missing) {
    if (!request.canReach(isVisibleFrom(db, fieldVisibility(db, owner, index), scope.module), owner)) continue;
    const score = Nearness.required + (record.kind === "RecordExpr" && locals.has(name) ? 1 : 0);
    const offer = { label: name, filter: name, text: request.escaped(name), detail: typeText(type), score };
    request.add({ ...offer, kind: "field" }, { kind: "field", owner, index });
  }
  const canEnd = missing.length > 0 && !field.nameRef && data.kind === "struct";
  if (record.kind === "RecordExpr" && canEnd) addDefaultRest(request, record);
  return true;
}

/** The `Item = ` of `Iterator<Item = T>`. */
export function addAssociatedTypeBindings(request: Request, argument: ast.TypeArg | ast.AssocTypeArg): void {
  const { db, sema } = request;
  const list = argument.parent;
  const path = list?.parent?.parent;
  if (list?.kind !== "GenericArgList" || path?.kind !== "Path" || path.parent?.kind !== "TypeBound") return;
  const trait = classifyPath(sema, request.at(path))[0]?.definition;
  if (trait?.kind !== "def" || kindOf(db, trait.def) !== "trait") return;
  const bound = new Set(
    list.args.map((arg) => (arg.kind === "AssocTypeArg" && arg !== argument ? arg.nameRef?.ident : undefined)),
  );
  for (const def of supertraits(db, trait.def).flatMap((each) => membersOf(db, each).ids)) {
    const { kind, name } = itemData(db, def);
    if (kind !== "typeAlias" || bound.has(name)) continue;
    request.add(
      { label: argument.kind === "TypeArg" ? `${name} = ` : name, kind, filter: name, score: Nearness.required },
      { kind: "def", def },
    );
  }
}
