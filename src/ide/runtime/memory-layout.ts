/** The layout of the type at the cursor, as a tree of its fields. */
import type { FilePosition } from "../../base/text";
import { capturesOf, concreteType, flowOf, layoutOf, placeText } from "../../flow";
import type { Db } from "../../inputs/db";
import { platformOf } from "../../inputs/platform";
import { crateOf, itemData, kindOf } from "../../names";
import { type Definition, Semantics, classifyAt, definitionName, scopeAt } from "../../semantics";
import { type TyId, adtOf, declaredType, displayType, fieldTypes, inferBody, tyData } from "../../types";

export interface LayoutNode {
  readonly itemName: string;
  readonly typename: string;
  readonly size: number;
  /** From the start of its parent. */
  readonly offset: number;
  readonly alignment: number;
  /** -1 for the root. */
  readonly parentIdx: number;
  /** Children are consecutive, in the order of their offsets. -1 if there are none. */
  childrenStart: number;
  childrenLen: number;
}

const MAX_NODES = 10_000;
const TYPED_KINDS = new Set(["struct", "enum", "union", "variant", "typeAlias", "primitive", "const", "static"]);

/** The type that a definition is, or has. */
export function storedTypeOf(db: Db, definition: Definition): TyId | undefined {
  switch (definition.kind) {
    case "local":
      return inferBody(db, definition.owner).bindingTypes[definition.binding];
    case "field":
      return concreteType(db, definition.owner, [], fieldTypes(db, definition.owner)[definition.index]);
    case "selfType":
      return concreteType(db, definition.owner, [], declaredType(db, definition.owner));
    case "def": {
      const kind = kindOf(db, definition.def);
      const declared = TYPED_KINDS.has(kind) ? declaredType(db, definition.def) : undefined;
      return declared === undefined || kind === "primitive" ? declared : concreteType(db, definition.def, [], declared);
    }
    default:
      return undefined;
  }
}

function fieldName(db: Db, ty: TyId, index: number): string {
  const owner = tyData(ty);
  if (owner.kind === "closure") {
    return placeText(db, flowOf(db, owner.def), capturesOf(db, owner.def, owner.index)[index].place);
  }
  const data = owner.kind === "adt" ? itemData(db, owner.def) : undefined;
  const name = data && "fields" in data ? data.fields[index].name : String(index);
  return /^\d/.test(name) ? `.${name}` : name;
}

/** Enums and arrays are leaves. */
export function memoryLayout(db: Db, position: FilePosition): { nodes: LayoutNode[] } | undefined {
  const sema = new Semantics(db);
  const cursor = classifyAt(sema, position);
  const file = sema.file(position.file);
  if (!cursor || !file) return undefined;
  const platform = platformOf(db.crate(crateOf(scopeAt(sema, file).module)));
  const definition = cursor.occurrences[0]?.definition;
  const root = definition && storedTypeOf(db, definition);
  if (!definition || root === undefined || layoutOf(db, platform, root)?.unsized) return undefined;
  const nodes: LayoutNode[] = [];
  const types: TyId[] = [];
  const add = (itemName: string, ty: TyId, offset: number, parentIdx: number): void => {
    const layout = layoutOf(db, platform, ty);
    if (!layout) return;
    const { size, align: alignment } = layout;
    nodes.push({
      itemName,
      typename: displayType(db, ty),
      size,
      offset,
      alignment,
      parentIdx,
      childrenStart: -1,
      childrenLen: 0,
    });
    types.push(ty);
  };
  add(definitionName(db, definition), root, 0, -1);
  for (const [parent, ty] of types.entries()) {
    const adt = adtOf(ty);
    const isEnum = adt !== undefined && kindOf(db, adt) === "enum";
    const fields = (isEnum ? undefined : layoutOf(db, platform, ty)?.variants[0]?.fields) ?? [];
    if (fields.length === 0 || nodes.length > MAX_NODES) continue;
    Object.assign(nodes[parent], { childrenStart: nodes.length, childrenLen: fields.length });
    for (const [index, field] of [...fields.entries()].sort(([, a], [, b]) => a.offset - b.offset)) {
      add(fieldName(db, ty, index), field.ty, field.offset, parent);
    }
  }
  return nodes.length === 0 ? undefined : { nodes };
}
