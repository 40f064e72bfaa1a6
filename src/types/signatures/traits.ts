/** What is known of traits by name alone. Nothing here lowers a type, so lowering may rely on it without a cycle. */
import { sameElements } from "../../base/equality";
import { positionsOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import { itemData, membersOf, parentOf, resolvePath, scopeOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import type { Bound, Path } from "../../names/model/type-ref";
import { defineQuery } from "../../query";
import type { ClosureKind } from "../model/inference-result";
import { type Predicate, rawTy } from "../model/ty";
import { isPlainName } from "./generics";

export function resolveTrait(db: Db, scope: Scope, path: Path): DefId | undefined {
  if (path.selfType) return undefined;
  const resolution = resolvePath(db, scope, path, "type");
  if (resolution?.target.kind !== "def" || resolution.used !== path.segments.length) return undefined;
  return itemData(db, resolution.target.def).kind === "trait" ? resolution.target.def : undefined;
}

/** The bounds after the colon, and those on `Self` in the where clause. */
export function writtenSuperBounds(db: Db, trait: DefId): readonly Bound[] {
  const data = itemData(db, trait);
  if (data.kind !== "trait") return [];
  const onSelf = data.generics.predicates.filter(
    ({ target }) => target.kind === "path" && isPlainName(target.path, "Self"),
  );
  return [...data.bounds, ...onSelf.flatMap((predicate) => predicate.bounds)];
}

/** The trait itself, then every trait that it inherits from, the nearest first. */
export const supertraits = defineQuery("supertraits", {
  compute(db: Db, trait: DefId): readonly DefId[] {
    const found = new Set([trait]);
    for (const current of found) {
      for (const bound of writtenSuperBounds(db, current)) {
        if (bound.kind !== "trait" || bound.maybe) continue;
        const parent = resolveTrait(db, scopeOf(db, current), bound.path);
        if (parent !== undefined) found.add(parent);
      }
    }
    return [...found];
  },
  equals: sameElements,
});

/** A member of a trait, impl or enum. A type and a value may share a name. */
export function memberNamed(db: Db, owner: DefId, name: string, namespace: "type" | "value"): DefId | undefined {
  const { ids, names } = membersOf(db, owner);
  for (const at of positionsOf(names, name)) {
    const { kind } = itemData(db, ids[at]);
    if (kind === "variant" || (kind === "typeAlias") === (namespace === "type")) return ids[at];
  }
  return undefined;
}

/** Searches the supertraits too. */
export function findAssociatedType(db: Db, trait: DefId, name: string): DefId | undefined {
  for (const owner of supertraits(db, trait)) {
    const found = memberNamed(db, owner, name, "type");
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The trait that declares `item`, if a trait does. */
export function traitOfItem(db: Db, item: DefId): DefId | undefined {
  const parent = parentOf(db, item);
  return parent !== undefined && itemData(db, parent).kind === "trait" ? parent : undefined;
}

/** The name in an item's `#[lang]` attribute, or "". */
export const langNameOf = defineQuery("langNameOf", {
  compute: (db: Db, def: DefId): string => findAttr(itemData(db, def), "lang")?.text ?? "",
});

export function isAutoTrait(db: Db, trait: DefId): boolean {
  const data = itemData(db, trait);
  return data.kind === "trait" && data.auto === true;
}

const KIND_OF_TRAIT: Record<string, ClosureKind | undefined> = { fn: "Fn", fn_mut: "FnMut", fn_once: "FnOnce" };

/** Undefined unless it is one of the `Fn` or `AsyncFn` traits. */
export function kindOfCallTrait(db: Db, trait: DefId): ClosureKind | undefined {
  return KIND_OF_TRAIT[langNameOf(db, trait).replace(/^async_/, "")];
}

export function isAutoBound(db: Db, predicate: Predicate): boolean {
  const { kind, def } = rawTy(predicate);
  return kind === "traitRef" && isAutoTrait(db, def);
}
