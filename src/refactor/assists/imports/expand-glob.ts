import * as names from "../../../names";
import type { DefId } from "../../../names";
import { resolveImportPath } from "../../../semantics";
import type * as ast from "../../../syntax";
import { isImportUsed } from "../../../checks/unused-imports";
import type { EditBuilder } from "../../edit";
import { importConfig, importPath, insertImports, isWithheld } from "../../../ide/imports";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { type Tree, treeTextAt, treesOf } from "./use-trees";

interface Glob {
  readonly tree: ast.UseTree;
  readonly star: ast.SyntaxToken;
  readonly module: DefId;
  /** The names that it provides and that nothing shadows. */
  readonly provided: ReadonlyMap<string, readonly names.NameBinding[]>;
  readonly unnamedTraits: readonly DefId[];
}

function globAtCursor(ctx: AssistContext): Glob | undefined {
  const { db } = ctx;
  const star = ctx.tokenAtCursor("*");
  const tree = star?.parent;
  if (!star || tree?.kind !== "UseTree") return undefined;
  const { module } = ctx.scopeAt(tree);
  const path = names.fullUsePath(tree);
  const [target] = path.length === 0 ? [] : resolveImportPath(ctx.sema, module, path, true);
  if (target === undefined || !names.hasScope(db, target)) return undefined;
  const scope = names.kindOf(db, target) === "enum" ? undefined : names.moduleScope(db, target);
  if (scope && (scope.incomplete || scope.deferredGlobs.length > 0)) return undefined;

  const own = names.moduleScope(db, module).names;
  const isVisible = ({ visibility }: names.NameBinding): boolean => names.isVisibleFrom(db, visibility, module);
  const isUnstable = ({ def }: names.NameBinding): boolean =>
    isWithheld(db, def, module) && db.crate(names.crateOf(def)).origin === "std";
  const provided = new Map<string, names.NameBinding[]>();
  for (const [name, entry] of scope?.names ?? names.variantScope(db, target)) {
    const seen = names.NAMESPACES.flatMap((namespace) => {
      const binding = entry[namespace];
      return binding && isVisible(binding) ? { binding, here: own.get(name)?.[namespace] } : [];
    });
    const arrives = seen.every(({ binding, here }) => here?.how === "glob" && here.def === binding.def);
    const bindings = seen.map(({ binding }) => binding);
    if (bindings.length > 0 && arrives && !bindings.some(isUnstable)) provided.set(name, bindings);
  }
  return {
    tree,
    star,
    module,
    provided,
    unnamedTraits: scope?.unnamedTraits.filter(isVisible).map(({ def }) => def) ?? [],
  };
}

function spellOut(
  ctx: AssistContext,
  builder: EditBuilder,
  { tree, star, module }: Glob,
  wanted: readonly string[],
): void {
  const spelt = wanted.map((name) => names.escapeName(ctx.db, name, names.crateOf(module)));
  const list = treesOf(spelt.map((name) => ({ path: [name], rename: "", spelling: "plain" })));
  const isInList = star.start === tree.start;
  const inside: Tree =
    list.length === 1 || (isInList && list.length > 0)
      ? { head: list.map(({ head }) => head).join(", ") }
      : { head: "", list };
  builder.replaceIndented(star, treeTextAt(ctx, inside, star));
}

export const expandGlobImport = defineAssist({
  id: "expand_glob_import",
  kind: "refactor.rewrite",
  doc: "Replaces the `*` of an import with the names that are used, traits that only supply methods included.",
  example: {
    before:
      "mod shapes { pub struct Circle; pub struct Line; pub struct Square; }\nuse shapes::*$0;\nfn draw(a: Circle, b: Square) {}",
    after:
      "mod shapes { pub struct Circle; pub struct Line; pub struct Square; }\nuse shapes::{Circle, Square};\nfn draw(a: Circle, b: Square) {}",
  },
  check: "compiles",
  offer(ctx) {
    const glob = ctx.nodeAtCursor("Use")?.visibility ? undefined : globAtCursor(ctx);
    if (!glob) return undefined;
    const { db } = ctx;
    const { tree, module } = glob;
    const isUsed = (path: readonly string[], name: string): boolean =>
      isImportUsed(ctx.sema, ctx.root.source, module, { path, name, typeOnly: false }, tree);
    return {
      label: "Expand glob import",
      target: glob.star,
      edit(builder) {
        const used = [...glob.provided.keys()].filter((name) => isUsed([...names.fullUsePath(tree), name], name));
        spellOut(ctx, builder, glob, used);
        const config = { ...importConfig(ctx.options.settings), granularity: "item", enforce: true } as const;
        const traits = glob.unnamedTraits.flatMap((trait) => {
          const path = importPath(db, trait, module, config);
          return path !== undefined && isUsed(names.splitPath(path), "_") ? `${path} as _` : [];
        });
        for (const edit of insertImports(tree, traits, config)) builder.replace(edit, edit.text);
      },
    };
  },
});

export const expandGlobReexport = defineAssist({
  id: "expand_glob_reexport",
  kind: "refactor.rewrite",
  doc: "Replaces the `*` of a re-export with every name that it passes on.",
  example: {
    before: "mod shapes { pub struct Circle; pub struct Line; }\npub use shapes::*$0;",
    after: "mod shapes { pub struct Circle; pub struct Line; }\npub use shapes::{Circle, Line};",
  },
  check: "compiles",
  offer(ctx) {
    const visibility = ctx.nodeAtCursor("Use")?.visibility;
    const glob = visibility && globAtCursor(ctx);
    if (!glob || glob.unnamedTraits.length > 0) return undefined;
    const needed = visibility.path ? names.crateRootAt(ctx.db, glob.module) : names.PUBLIC;
    // A glob passes each name on as far as it may go, but a list must be able to export them all.
    const reaches = (binding: names.NameBinding): boolean =>
      binding.visibility === names.PUBLIC || binding.visibility === needed;
    if (![...glob.provided.values()].every((bindings) => bindings.some(reaches))) return undefined;
    return {
      label: "Expand glob reexport",
      target: glob.star,
      edit: (builder) => spellOut(ctx, builder, glob, [...glob.provided.keys()]),
    };
  },
});
