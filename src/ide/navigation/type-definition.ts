/** Go to the definitions of the types that make up the type of something. */
import type { FilePosition } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type Scope, kindOf, langItem, crateOf } from "../../names";
import {
  type Definition,
  type Located,
  type Semantics,
  Code,
  beside,
  classifyAt,
  descend,
  resolveType,
  scopeAt,
  semanticsAt,
  targetsOf,
  typeOfExpr,
  typeOfPat,
} from "../../semantics";
import * as ast from "../../syntax";
import { type TyId, boundsOf, declaredType, displayTypeParts, fieldTypes, signatureOf, tyData } from "../../types";
import { type Navigation, navigationTo } from "./definition";

function typeOfDefinition(sema: Semantics, definition: Definition): TyId | undefined {
  const { db } = sema;
  if (definition.kind === "local") return new Code(sema, definition.owner).types.bindingTypes[definition.binding];
  if (definition.kind === "field") return fieldTypes(db, definition.owner)[definition.index];
  if (definition.kind !== "def") return undefined;
  const kind = kindOf(db, definition.def);
  if (kind === "fn") return signatureOf(db, definition.def).written;
  return kind === "module" || kind === "macro" ? undefined : declaredType(db, definition.def);
}

function typeAround(sema: Semantics, located: Located): TyId | undefined {
  for (const node of located.node.ancestors()) {
    if (ast.isExpr(node)) return typeOfExpr(sema, beside(located, node));
    if (ast.isPat(node) || node.kind === "SelfParam") return typeOfPat(sema, beside(located, node));
    if (ast.isType(node)) return resolveType(sema, beside(located, node));
    if (ast.isItem(node) || node.kind === "RecordExprField" || node.kind === "RecordField") break;
  }
  return undefined;
}

/** What a reader sees in the type, so not its default arguments; for a parameter, also its bounds. */
function definitionsIn(db: Db, scope: Scope, type: TyId): Definition[] {
  const sized = langItem(db, crateOf(scope.module), "sized");
  const bounds = tyData(type).kind === "param" ? boundsOf(db, scope, type) : [];
  return [type, ...bounds]
    .flatMap((part) => displayTypeParts(db, part, { scope }))
    .flatMap(({ def }) => (def === undefined || def === sized ? [] : [{ kind: "def", def }]));
}

export function typeDefinition(db: Db, position: FilePosition): Navigation | undefined {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  if (!cursor) return undefined;
  const [copy] = descend(sema, cursor.token, cursor.range);
  const around = beside(copy, copy.node.parent);
  const [occurrence] = cursor.occurrences;
  const type = typeAround(sema, around) ?? (occurrence && typeOfDefinition(sema, occurrence.definition));
  const definitions = type === undefined ? [] : definitionsIn(db, scopeAt(sema, around), type);
  return navigationTo(
    cursor,
    definitions.flatMap((definition) => targetsOf(sema, definition)),
  );
}
