/**
 * Finds the items whose bodies call a macro of this crate that writes an impl. Item trees cannot tell, because the
 * macro may be defined in any file.
 *
 *     macro_rules! readable { ($t:ty) => { impl $t { fn read() {} } } }
 *     fn install() { readable!(Meter); }   // `Meter::read` can be called from anywhere.
 */
import { getOrAdd } from "../../base/collections";
import { sameElements } from "../../base/equality";
import { isKind, isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { itemData } from "../items";
import { holdsOuterImpl } from "../lower/body-scan";
import { type DefId, type SourceId, crateOf, rootModule } from "../model/ids";
import type { Entry } from "../model/item-tree";
import { addressOf, kindOf } from "../registry";
import { defMapOf } from "../scopes";
import { layoutOf, sourceText } from "../sources";

const WITH_CODE = ["fn", "const", "static", "impl", "trait", "enum"] as const;

function callPattern(names: readonly string[]): RegExp {
  return new RegExp(`(?<!\\w)(?:${names.join("|")})\\s*!`, "g");
}

/** `known`, and the names of the macros among `defs` that write an impl or call one that does. */
function implMacrosAmong(db: Db, defs: readonly DefId[], known: readonly string[]): readonly string[] {
  const macros = defs.flatMap((def) => {
    const data = kindOf(db, def) === "macro" ? itemData(db, def) : undefined;
    return data?.kind === "macro" && data.name !== "" ? data : [];
  });
  if (macros.length === 0) return known;
  const found = new Set([...known, ...macros.filter((it) => holdsOuterImpl(it.definition)).map((it) => it.name)]);
  for (let before = 0; before < found.size;) {
    before = found.size;
    const call = callPattern([...found]);
    for (const { name, definition } of macros) if (!found.has(name) && definition.search(call) >= 0) found.add(name);
  }
  return [...found];
}

const implMacrosOfCrate = defineQuery("implMacrosOfCrate", {
  compute: (db: Db, root: DefId): readonly string[] => implMacrosAmong(db, defMapOf(db, root).defs, []),
  equals: sameElements,
});

/** The keys of the items around each call. The key is a source and the macros' names, so typing scans one file. */
const keysAroundCalls = defineQuery("keysAroundImplMacroCalls", {
  compute(db: Db, key: string): readonly string[] {
    const [id, ...names] = key.split(" ");
    const source = Number(id) as SourceId;
    const calls = Array.from(sourceText(db, source).matchAll(callPattern(names)), ({ index }) => index);
    if (calls.length === 0) return [];
    const { tree, spans } = layoutOf(db, source);
    const keysAmong = (entries: readonly Entry[]): string[] =>
      entries.flatMap((entry) => {
        if (entry.kind !== "def") return [];
        if (isKind(entry.data, "module", "block")) return keysAmong(entry.children);
        const span = isOneOf(entry.data.kind, ...WITH_CODE) && spans.get(entry.key);
        return span && calls.some((at) => span.start < at && at < span.end) ? entry.key : [];
      });
    return keysAmong([...tree.roots, ...tree.blocks]);
  },
  equals: sameElements,
});

export function callersOfImplMacros(db: Db, region: DefId): DefId[] {
  const { id, origin, frozen } = db.crate(crateOf(region));
  // std has no such bodies, and scanning it would slow the first start.
  if (origin === "std") return [];
  const root = rootModule(id);
  const { defs } = defMapOf(db, region);
  // For one block of a library, the whole library is not read again.
  const ofCrate = frozen && db.summarising !== id ? [] : implMacrosOfCrate(db, root);
  const names = (region === root ? ofCrate : implMacrosAmong(db, defs, ofCrate)).join(" ");
  if (names === "") return [];
  const keysBySource = new Map<SourceId, ReadonlySet<string>>();
  return defs.filter((def) => {
    const { kind, source, key } = addressOf(db, def);
    if (!isOneOf(kind, ...WITH_CODE)) return false;
    return getOrAdd(keysBySource, source, () => new Set(keysAroundCalls(db, `${source} ${names}`))).has(key);
  });
}
