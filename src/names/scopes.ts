/** The finished scopes of modules and crates, the same way for live and frozen crates. */
import { sameData, sameElements } from "../base/equality";
import type { FilePath } from "../base/text";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { defineQuery, defineState } from "../query";
import { Collector } from "./collect/collector";
import type { DefMap, Problem } from "./collect/def-map";
import { type DefId, type SourceId, crateOf, indexOf, rootModule } from "./model/ids";
import type { CrateScope, DeclaredScope, ModuleScope } from "./model/scopes";
import { kindOf, addressOf, summaryHolding, summaryOf } from "./registry";
import { foreignEntry, withForeignImports } from "./resolve/foreign";
import type { World } from "./resolve/world";

const EMPTY_SCOPE: DeclaredScope = {
  file: undefined,
  names: new Map(),
  unnamedTraits: [],
  foreignNames: new Map(),
  foreignTraits: [],
  textualMacros: [],
  textualMacrosInherited: 0,
  deferredGlobs: [],
  incomplete: true,
};

/** `root` is the root module of a live crate, or a block. */
export const defMapOf = defineQuery("defMap", {
  compute: (db: Db, root: DefId): DefMap => new Collector(db, root).collect(),
});

/** The crate root or block whose def map holds the module. */
export function regionOf(db: Db, module: DefId): DefId {
  let at = module;
  while (indexOf(at) !== 0 && kindOf(db, at) !== "block") at = addressOf(db, at).module;
  return at;
}

/** What is wrong among the items of a def map, or among those of its sources that `isWanted`. */
export function problemsIn(
  db: Db,
  map: Pick<DefMap, "problems" | "foreignImports">,
  isWanted: (source: SourceId) => boolean = () => true,
): Problem[] {
  return [
    ...map.problems.filter(({ source }) => isWanted(source)),
    ...map.foreignImports.flatMap(({ foreign, ifUnresolved }) =>
      isWanted(ifUnresolved.source) && !foreignEntry(db, foreign) ? ifUnresolved : [],
    ),
  ];
}

const liveDeclaredScope = defineQuery("declaredScope", {
  compute: (db: Db, module: DefId): DeclaredScope =>
    defMapOf(db, regionOf(db, module)).scopes.get(module) ?? EMPTY_SCOPE,
  equals: sameData,
});

/** Unlike `moduleScope`, this loads no other crate. */
export function declaredScope(db: Db, module: DefId): DeclaredScope {
  return summaryHolding(db, module)?.scope(indexOf(module)) ?? liveDeclaredScope(db, module);
}

const wholeScope = defineQuery("moduleScope", {
  compute: (db: Db, module: DefId): ModuleScope => withForeignImports(db, declaredScope(db, module)),
  equals: sameData,
});

export function moduleScope(db: Db, module: DefId): ModuleScope {
  const declared = declaredScope(db, module);
  return declared.foreignNames.size + declared.foreignTraits.length === 0 ? declared : wholeScope(db, module);
}

const liveCrateScope = defineQuery("crateScope", {
  compute: (db: Db, crate: CrateId): CrateScope => defMapOf(db, rootModule(crate)).crateScope,
  equals: sameData,
});

export function crateScopeOf(db: Db, crate: CrateId): CrateScope {
  return summaryOf(db, crate)?.crateScope() ?? liveCrateScope(db, crate);
}

/** The files of a crate's module tree, those that `cfg` turns off at their top included. */
export function filesOfCrate(db: Db, crate: CrateId): ReadonlyMap<FilePath, readonly SourceId[]> {
  return summaryOf(db, crate)?.files() ?? defMapOf(db, rootModule(crate)).files;
}

export const finishedWorld = defineState((db: Db): World => {
  const summarised = db.summarising === undefined ? undefined : db.crate(db.summarising);
  return {
    db,
    entersParts: summarised?.origin !== "std" || summarised.partOf !== undefined,
    scope: (module) => declaredScope(db, module),
    crateScope: (crate) => crateScopeOf(db, crate),
  };
});

export const worldWithoutParts = defineState((db: Db): World => ({ ...finishedWorld(db), entersParts: false }));

/** `module` if it is a block, and the blocks around it, innermost first. A module inside a block counts as in it. */
export function enclosingBlocks(db: Db, module: DefId): readonly DefId[] {
  const blocks: DefId[] = [];
  for (let at = regionOf(db, module); indexOf(at) !== 0; at = regionOf(db, addressOf(db, at).module)) blocks.push(at);
  return blocks;
}

/** The modules whose names are visible without a path: `module` and the blocks around it, up to a real module. */
export function lexicalModules(db: Db, module: DefId): DefId[] {
  const address = addressOf(db, module);
  return address.kind === "block" ? [module, ...lexicalModules(db, address.module)] : [module];
}

/** Whether a name that does not resolve here is certainly missing. */
export function isScopeComplete(db: Db, module: DefId): boolean {
  return lexicalModules(db, module).every((at) => !moduleScope(db, at).incomplete);
}

export const traitsInScope = defineQuery("traitsInScope", {
  compute(db: Db, module: DefId): readonly DefId[] {
    const { prelude } = crateScopeOf(db, crateOf(module));
    const traits = new Set<DefId>();
    for (const at of [...lexicalModules(db, module), ...(prelude === undefined ? [] : [prelude])]) {
      // All that std's prelude takes from beyond `core` and `alloc` is a macro.
      const isStandard = at === prelude && db.crate(crateOf(at)).origin === "std";
      const { names, unnamedTraits } = isStandard ? declaredScope(db, at) : moduleScope(db, at);
      for (const { type } of names.values()) if (type && kindOf(db, type.def) === "trait") traits.add(type.def);
      for (const { def } of unnamedTraits) traits.add(def);
    }
    return [...traits];
  },
  equals: sameElements,
});
