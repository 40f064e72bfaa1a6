import { isKind } from "../../../base/tags";
import { itemData, kindOf } from "../../../names";
import * as ast from "../../../syntax";
import { type Substitution, lifted, rust, tabStop } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { freshLifetime, wordsIn } from "../common/fresh-name";
import * as motion from "../common/motion";
import { freshItemName } from "./names";

/** Whether a path in it names no type, or leaves out arguments that only its present place can supply. */
function dependsOnPlace(ctx: AssistContext, type: ast.PathType): boolean {
  const meant = type.path && ctx.definitionOf(type.path);
  if (!meant || meant.kind !== "def") return meant?.kind !== "generic";
  const data = meant.def < 0 ? undefined : itemData(ctx.db, meant.def);
  if (!data || !("generics" in data)) return false;
  const args = type.path?.segments.at(-1)?.genericArgList?.args ?? [];
  const hidesLifetime =
    data.generics.params.some(({ kind }) => kind === "lifetime") && !args.some(({ kind }) => kind === "LifetimeArg");
  return kindOf(ctx.db, meant.def) === "trait" || hidesLifetime;
}

function canBeAliased(ctx: AssistContext, type: ast.Type): boolean {
  const { parent } = type;
  const isHeader = (parent?.kind === "Impl" && parent.trait === type) || parent?.kind === "WherePred";
  // An object without a bound takes the lifetime of the reference to it.
  const isPointee = /^\(?dyn\b/.test(type.text) && isKind(parent, "RefType", "ParenType");
  const isConstant = type.kind === "PathType" && parent?.kind === "TypeArg" && /^[A-Z_\d]+$/.test(type.text);
  if (
    isHeader ||
    isPointee ||
    isConstant ||
    type.kind === "ForType" ||
    wordsIn(type.text).has("Self") ||
    parent?.kind === "SelfParam"
  )
    return false;
  const bound =
    type.parent?.ancestors().flatMap((node) => node.children.filter(({ kind }) => kind === "ForBinder")) ?? [];
  if (bound.length > 0 && type.text.includes("'")) return false;
  return type
    .descendants()
    .every(
      (node) =>
        !isKind(node, "ImplTraitType", "InferType", "NeverType", "Missing") &&
        !(node.kind === "PathType" && dependsOnPlace(ctx, node)),
    );
}

/** An alias cannot elide a lifetime, so each becomes a parameter. Those of a function type are its own. */
function elidedLifetimes(type: ast.Type, taken: ReadonlySet<string>): { names: string[]; edits: Substitution[] } {
  const names: string[] = [];
  const edits = motion.anonymousLifetimes(type).map((place): Substitution => {
    const name = freshLifetime((each) => taken.has(each) || names.includes(each));
    names.push(name);
    return { range: place, with: place.text === "&" ? `&${name} ` : name };
  });
  return { names, edits };
}

/** `T::Item` means nothing without the bound that it comes from. Undefined if an alias cannot state that bound. */
function genericsFor(type: ast.Type): motion.GenericList | undefined {
  const all = motion.declaredGenerics(motion.genericOwnersAround(type));
  const words = wordsIn(type.text);
  const projects = all.params.some(({ name }) => new RegExp(`\\b${name}::`).test(type.text));
  const needed = motion.genericsNeeded(all, type.text, projects);
  if (!projects) return { params: needed.params.map((param) => ({ ...param, declaration: param.bare })), clauses: [] };
  const bounds = [...needed.params.map(({ declaration }) => declaration), ...needed.clauses.map(({ text }) => text)];
  const hasUnused = needed.params.some(({ name, kind }) => kind !== "LifetimeParam" && !words.has(name));
  return hasUnused || wordsIn(bounds.join(" ")).has("Self") ? undefined : needed;
}

export const extractTypeAlias = defineAssist({
  id: "extract_type_alias",
  kind: "refactor.extract",
  doc: "Names the selected type. The generics and elided lifetimes in it become the alias's parameters.",
  example: {
    before: `
      struct Table<T> {
          rows: $0Vec<(u8, T)>$0,
      }`,
    after: `
      type $0Type<T> = Vec<(u8, T)>;

      struct Table<T> {
          rows: Type<T>,
      }`,
  },
  offer(ctx) {
    const covering = ctx.hasSelection ? ctx.root.node.covering(ctx.range) : undefined;
    const type = covering?.closest(ast.isType);
    const neighbour = type?.ancestors().find(({ parent }) => isKind(parent, "SourceFile", "ItemList", "BlockExpr"));
    if (!type || !neighbour || covering?.closest("TokenTree") || !canBeAliased(ctx, type)) return undefined;
    const generics = genericsFor(type);
    if (!generics) return undefined;
    return {
      label: "Extract type as type alias",
      target: type,
      edit(builder) {
        const name = freshItemName(ctx, "Type", ctx.scopeAt(neighbour).module);
        const elided = elidedLifetimes(type, wordsIn(type.text));
        const params = motion.angled([...elided.names, ...generics.params.map(({ declaration }) => declaration)]);
        const bounds = motion.whereLines(generics, ctx.indentUnit) || " ";
        const cfg = motion.cfgLines(
          ...type
            .ancestors()
            .filter((node) => node.start >= neighbour.start)
            .reverse(),
        );
        const alias = rust`${cfg}type ${tabStop()}${name}${params}${bounds}= ${lifted(type, elided.edits)};`;
        const isItem = ast.isItem(neighbour) && neighbour.parent?.kind !== "BlockExpr";
        builder.insertBefore(ast.rangeWithDocs(neighbour), alias, isItem ? "\n\n" : "\n");
        builder.replace(
          type,
          `${name}${motion.angled([...elided.names.map(() => "'_"), ...generics.params.map((param) => param.name)])}`,
        );
      },
    };
  },
});
