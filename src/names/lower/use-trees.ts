import type * as ast from "../../syntax";
import type { Import, SimplePath } from "../model/item-tree";
import { identOf, lowerSimplePath } from "./type-refs";

/** The leaves of a `use`, in the order of `UseEntry.imports`. */
export function useLeaves(tree: ast.UseTree | undefined): ast.UseTree[] {
  if (!tree) return [];
  return tree.useTreeList ? tree.useTreeList.useTrees.flatMap(useLeaves) : [tree];
}

/** The whole path that leads to a tree's end, through the lists around it. */
export function fullUsePath(tree: ast.UseTree): SimplePath {
  const own = tree.path ? lowerSimplePath(tree.path) : tree.isAbsolute ? ["::"] : [];
  const outer = tree.parent?.parent;
  return outer?.kind === "UseTree" ? [...fullUsePath(outer), ...own] : own;
}

export function lowerImport(leaf: ast.UseTree): Import {
  const written = fullUsePath(leaf);
  // In Rust 2015, `use *;` means `use ::*;`.
  if (leaf.isGlob) return { path: written.length > 0 ? written : ["::"], name: undefined, typeOnly: false };
  const typeOnly = written.length > 1 && written.at(-1) === "self";
  const path = typeOnly ? written.slice(0, -1) : written.length > 0 ? written : [""];
  const name = !leaf.rename ? path[path.length - 1] : leaf.rename.isUnderscore ? "_" : identOf(leaf.rename.name);
  return { path, name, typeOnly };
}
