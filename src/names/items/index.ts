/** What is known about one item, the same way for live and frozen crates. */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { membersOf } from "./members";
import { type DefId, PUBLIC, type Visibility, indexOf, isPrimitive, primitiveName } from "../model/ids";
import { type ItemData, findAttr } from "../model/items";
import type { NameBinding, Scope, ScopeEntry } from "../model/scopes";
import { type Generics, MISSING_TYPE, NO_GENERICS } from "../model/type-ref";
import { internDef, isModuleKind, kindOf, moduleOf, nameOf, parentOf, addressOf, summaryHolding } from "../registry";
import { crateRootAt, resolveVisibility } from "../resolve/visibility";
import { entryOf, itemTreeOf } from "../sources";

/** Starts the key of a constant that is only an expression in a type. The expression's text follows. */
export const ANONYMOUS_CONST = "=";

const liveItemData = defineQuery("itemData", {
  compute(db: Db, def: DefId): ItemData {
    const { kind, name, source, key } = addressOf(db, def);
    const common = { name, visibility: "pub", attrs: [] };
    if (indexOf(def) === 0) return { kind: "module", ...common, attrs: itemTreeOf(db, source).attrs, inline: false };
    if (key.startsWith(ANONYMOUS_CONST)) return { kind: "const", ...common, type: { kind: "infer" }, hasBody: true };
    const entry = entryOf(db, source, key);
    if (entry?.kind === "def") return entry.data;
    // An id can outlive its item for as long as a stale answer is being checked. An empty item of its kind is harmless.
    return { ...VANISHED, ...common, kind } as ItemData;
  },
  equals: sameData,
  transparent: (db) => db.summarising !== undefined,
});

// prettier-ignore
const VANISHED = {
  generics: NO_GENERICS, params: [], fields: [], bounds: [], shape: "unit", hasSelf: false, hasBody: false, inline: true,
  type: MISSING_TYPE, returns: MISSING_TYPE, selfType: MISSING_TYPE, style: "rules", form: "call", definition: "{}",
};

export function itemData(db: Db, def: DefId): ItemData {
  if (isPrimitive(def)) return { kind: "primitive", name: primitiveName(def), visibility: "pub", attrs: [] };
  return summaryHolding(db, def)?.data(indexOf(def)) ?? liveItemData(db, def);
}

/** Only the item's own. */
export function genericsOf(db: Db, def: DefId): Generics {
  const data = itemData(db, def);
  return "generics" in data ? data.generics : NO_GENERICS;
}

/** Where the paths of an item's signature resolve; for a module, those of its items. */
export function scopeOf(db: Db, def: DefId): Scope {
  const address = addressOf(db, def);
  return isModuleKind(address.kind) ? { module: def } : { module: address.module, owner: def };
}

/** A constant whose body is `text`, for an expression that stands in a type. */
export function anonymousConst(db: Db, scope: Scope, text: string): DefId {
  const parent = scope.owner ?? scope.module;
  const key = `${ANONYMOUS_CONST}${text}`;
  return internDef(db, addressOf(db, parent).source, key, parent, { kind: "const", name: "" }, scope.module);
}

/** The expression of a constant made by `anonymousConst`; undefined for any other item. */
export function anonymousText(db: Db, def: DefId): string | undefined {
  const { key } = addressOf(db, def);
  return key.startsWith(ANONYMOUS_CONST) ? key.slice(ANONYMOUS_CONST.length) : undefined;
}

/** The names from the crate down to the item. Impls and blocks have none. */
export function pathOf(db: Db, def: DefId): string[] {
  const names: string[] = [];
  for (let at: DefId | undefined = def; at !== undefined; at = parentOf(db, at)) {
    const name = nameOf(db, at);
    if (name !== "") names.unshift(name);
  }
  return names;
}

export function visibilityOf(db: Db, def: DefId): Visibility {
  const parent = parentOf(db, def);
  if (parent === undefined) return PUBLIC;
  const container = kindOf(db, parent);
  if (container === "enum" || container === "trait") return visibilityOf(db, parent);
  if (container === "impl") {
    const impl = itemData(db, parent);
    if (impl.kind === "impl" && impl.trait) return PUBLIC;
  }
  const data = itemData(db, def);
  if (data.kind === "macro" && data.style === "rules")
    return findAttr(data, "macro_export") ? PUBLIC : crateRootAt(db, def);
  return resolveVisibility(db, moduleOf(db, def), data.visibility);
}

export function fieldVisibility(db: Db, owner: DefId, index: number): Visibility {
  const data = itemData(db, owner);
  if (data.kind !== "struct" && data.kind !== "union") return visibilityOf(db, owner);
  return resolveVisibility(db, moduleOf(db, owner), data.fields[index]?.visibility ?? "");
}

/** An enum's variants, as the names that a path or import finds in it. */
export const variantScope = defineQuery("variantScope", {
  compute(db: Db, enumeration: DefId): ReadonlyMap<string, ScopeEntry> {
    const visibility = visibilityOf(db, enumeration);
    const { ids, names } = membersOf(db, enumeration);
    return new Map(
      ids.map((def, index) => {
        const binding: NameBinding = { def, visibility, how: "item" };
        const data = itemData(db, def);
        const isValue = data.kind === "variant" && data.shape !== "record";
        return [names[index], { type: binding, value: isValue ? binding : undefined, macro: undefined }];
      }),
    );
  },
  equals: sameData,
});
