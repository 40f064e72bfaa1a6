/**
 * Rewrites the ids and file names in each kind of record. The same functions serve both ways: into a block,
 * where a crate is a row of the block's own table, and out of it, where a crate is its id in the graph.
 *
 * A new field that holds an id or a path must be added here. Any other is carried along as it is.
 */
import type { FilePath } from "../../base/text";
import type { DefId, SourceId } from "../model/ids";
import type {
  CrateScope,
  DeclaredScope,
  ImplsByHead,
  Members,
  NameBinding,
  ScopeEntry,
  UnsortedImpls,
} from "../model/scopes";
import type { ItemAddress, Source } from "../model/sources";

export interface Relocation {
  /** Leaves alone `undefined` and negative numbers, which belong to no crate. */
  readonly id: <Id extends number | undefined>(id: Id) => Id;
  readonly file: (file: FilePath) => FilePath;
}

function mapEntries<K, V>(map: ReadonlyMap<K, V>, key: (key: K) => K, value: (value: V) => V): Map<K, V> {
  const mapped = new Map<K, V>();
  map.forEach((oldValue, oldKey) => mapped.set(key(oldKey), value(oldValue)));
  return mapped;
}

const same = <T>(value: T): T => value;

export function address(value: ItemAddress, { id }: Relocation): ItemAddress {
  return { ...value, source: id(value.source), parent: id(value.parent), module: id(value.module) };
}

export function members(value: Members, { id }: Relocation): Members {
  return { ...value, ids: value.ids.map(id) };
}

export function scope(value: DeclaredScope, { id }: Relocation): DeclaredScope {
  const binding = (old: NameBinding): NameBinding => ({ ...old, def: id(old.def), visibility: id(old.visibility) });
  const entry = ({ type, value, macro }: ScopeEntry): ScopeEntry => ({
    type: type && binding(type),
    value: value && binding(value),
    macro: macro && binding(macro),
  });
  const path = <T extends { start: DefId; visibility: DefId }>(old: T): T => ({
    ...old,
    start: id(old.start),
    visibility: id(old.visibility),
  });
  return {
    ...value,
    file: id(value.file),
    names: mapEntries(value.names, same, entry),
    unnamedTraits: value.unnamedTraits.map(binding),
    textualMacros: value.textualMacros.map((macro) => ({ ...macro, def: id(macro.def) })),
    foreignNames: mapEntries(value.foreignNames, same, path),
    foreignTraits: value.foreignTraits.map(path),
    deferredGlobs: value.deferredGlobs.map(path),
  };
}

export function source(value: Source, { id, file }: Relocation): Source {
  const moved = { ...value, parent: id(value.parent), container: id(value.container) };
  if (moved.kind === "file") moved.file = file(moved.file);
  if (moved.kind === "expansion") moved.macro = id(moved.macro);
  return moved;
}

export function crateScope(value: CrateScope, relocation: Relocation): CrateScope {
  return {
    ...value,
    prelude: relocation.id(value.prelude),
    externPrelude: namedDefs(value.externPrelude, relocation),
    macroUse: namedDefs(value.macroUse, relocation),
  };
}

export function namedDefs(value: ReadonlyMap<string, DefId>, { id }: Relocation): ReadonlyMap<string, DefId> {
  return mapEntries(value, same, id);
}

export function ids<Id extends number>(value: readonly Id[], { id }: Relocation): readonly Id[] {
  return value.map(id);
}

export function implsByHead(value: ImplsByHead, { id }: Relocation): ImplsByHead {
  return mapEntries(value, id, (impls) => impls.map(id));
}

export function unsortedImpls({ inherent, ofTraits, deferred }: UnsortedImpls, relocation: Relocation): UnsortedImpls {
  return {
    inherent: implsByHead(inherent, relocation),
    ofTraits: implsByHead(ofTraits, relocation),
    deferred: deferred.map((each) => ({
      ...each,
      expansion: relocation.id(each.expansion),
      macros: each.macros.size === 0 ? each.macros : namedDefs(each.macros, relocation),
    })),
  };
}

type SourcesByFile = ReadonlyMap<FilePath, readonly SourceId[]>;

export function files(value: SourcesByFile, { id, file }: Relocation): SourcesByFile {
  return mapEntries(value, file, (sources) => sources.map(id));
}
