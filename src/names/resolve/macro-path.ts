/** Resolves the path of a macro call, attribute or derive. */
import type { DefId } from "../model/ids";
import type { SimplePath } from "../model/item-tree";
import type { MacroForm } from "../model/items";
import { addressOf } from "../registry";
import {
  entryIn,
  hasForm,
  hasScope,
  keywordModule,
  lookupDeclared,
  lookupGlobal,
  lookupInPreludes,
  lookupLexical,
} from "./lookup";
import type { World } from "./world";

/** The `macro_rules!` of that name that precede a place, nearest first. `visible` counts those of `module` itself. */
export function textualMacros(world: World, module: DefId, name: string, visible = Infinity): DefId[] {
  const found: DefId[] = [];
  for (let at = module, count = visible; ;) {
    const scope = world.scope(at);
    for (let index = Math.min(count, scope.textualMacros.length) - 1; index >= 0; index--) {
      if (scope.textualMacros[index].name === name) found.push(scope.textualMacros[index].def);
    }
    const address = addressOf(world.db, at);
    if (address.parent === undefined) return found;
    count = scope.textualMacrosInherited;
    at = address.module;
  }
}

export function anyTextualMacro(world: World, module: DefId, name: string): DefId | undefined {
  for (let at = module; ;) {
    const found = world.scope(at).textualMacros.findLast((macro) => macro.name === name);
    const address = addressOf(world.db, at);
    if (found || address.parent === undefined) return found?.def;
    at = address.module;
  }
}

/** The module or enum that all but the last segment lead to. */
function resolveQualifier(world: World, module: DefId, path: SimplePath): DefId | undefined {
  const { db } = world;
  const global = path[0] === "::";
  let current = global
    ? lookupGlobal(world, module, path[1], "type")
    : (keywordModule(db, module, path[0]) ?? lookupLexical(world, module, path[0], "type"));
  for (let index = global ? 2 : 1; current !== undefined && hasScope(db, current); index++) {
    if (index >= path.length - 1) return current;
    current = keywordModule(db, current, path[index]) ?? entryIn(world, current, path[index])?.type?.def;
  }
  return undefined;
}

/** Everything but textual scope at the exact place, which callers try first. */
export function resolveMacroByPath(world: World, module: DefId, path: SimplePath, form: MacroForm): DefId | undefined {
  const { db } = world;
  const name = path[path.length - 1];
  if (path.length > 1) {
    const qualifier = resolveQualifier(world, module, path);
    const found = qualifier === undefined ? undefined : entryIn(world, qualifier, name)?.macro?.def;
    return hasForm(db, found, form) ? found : undefined;
  }
  const declared = lookupDeclared(world, module, name, "macro")?.def;
  if (hasForm(db, declared, form)) return declared;
  const standard = lookupInPreludes(world, module, name, "macro");
  if (hasForm(db, standard, form)) return standard;
  // A macro that an expansion defines is recorded late, after places that it really precedes.
  return form === "call" ? anyTextualMacro(world, module, name) : undefined;
}
