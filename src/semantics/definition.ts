/** Everything that a name can stand for. */
import type { Db } from "../inputs/db";
import { type BindingId, type DefId, type ExprId, type PathTarget, bodyOf, itemData, nameOf } from "../names";
import type { ItemRef } from "../types";

export type Definition =
  | PathTarget
  /** `owner` is a struct, union or variant. */
  | { readonly kind: "field"; readonly owner: DefId; readonly index: number }
  | { readonly kind: "local"; readonly owner: DefId; readonly binding: BindingId }
  /** `expr` is the loop or block that has the label. */
  | { readonly kind: "label"; readonly owner: DefId; readonly expr: ExprId }
  /** An attribute that the derive macro `owner` makes inert. */
  | { readonly kind: "helperAttribute"; readonly owner: DefId; readonly name: string };

export interface Meaning {
  readonly definition: Definition;
  /** The name introduces the definition rather than uses it. The alias in `use a as b` does not. */
  readonly declares: boolean;
  /** For a use of a generic item in a body: the item as inference found it, which for a trait's is the declaration. */
  readonly instance?: ItemRef;
}

/** Equal for the same definition, to use in maps and sets. */
export function definitionKey(definition: Definition): string {
  return Object.entries(definition)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, value]) => value)
    .join(" ");
}

export function sameDefinition(a: Definition, b: Definition): boolean {
  return a.kind === b.kind && definitionKey(a) === definitionKey(b);
}

/** Empty for a label, whose name only its syntax has, and for an impl. */
export function definitionName(db: Db, definition: Definition): string {
  switch (definition.kind) {
    case "def":
      return nameOf(db, definition.def);
    case "selfType":
      return "Self";
    case "local":
      return bodyOf(db, definition.owner).bindings[definition.binding].name;
    case "label":
      return "";
    case "helperAttribute":
      return definition.name;
    case "generic": {
      const data = itemData(db, definition.owner);
      return "generics" in data ? data.generics.params[definition.index].name : "";
    }
    case "field": {
      const data = itemData(db, definition.owner);
      return "fields" in data ? data.fields[definition.index].name : "";
    }
  }
}

export function usesOf(...definitions: readonly (Definition | undefined)[]): Meaning[] {
  return definitions.flatMap((definition) => (definition ? [{ definition, declares: false }] : []));
}

export function usesOfDefs(...defs: readonly (DefId | undefined)[]): Meaning[] {
  return usesOf(...[...new Set(defs)].map((def) => (def === undefined ? undefined : ({ kind: "def", def } as const))));
}
