/** Writes impls for a type, and finds the one that new methods belong in. */
import { isKind } from "../../../../base/tags";
import type { TextRange } from "../../../../base/text";
import { type DefId, blockImpls, crateImpls, crateOf, enclosingBlocks, scopeOf } from "../../../../names";
import type * as ast from "../../../../syntax";
import {
  type TyId,
  UNKNOWN,
  associatedItemsOn,
  couldUnify,
  declaredType,
  headOf,
  implTraitRef,
  implementsTrait,
  mapChildren,
  tyData,
} from "../../../../types";
import { type EditBuilder, type Fragment, type Piece, block, indentUnitOf, joined, rust } from "../../../edit";
import type { AssistContext } from "../../context";
import { type Clause, angled, cfgLines, declaredGenerics, whereLines } from "../../common/motion/generics";
import { appendEntries } from "../lists";

export interface ImplOptions {
  readonly trait?: Piece;
  /** Added to every type parameter. */
  readonly bound?: string;
  readonly clauses?: readonly Clause[];
  /** The impl gets the `cfg` of this, beside that of the type. */
  readonly gatedBy?: ast.SyntaxNode;
}

export function selfTypeOf(adt: ast.Adt): string {
  return `${adt.name?.text}${angled(declaredGenerics([adt]).params.map(({ name }) => name))}`;
}

/** Up to the opening brace. */
export function implHeader(adt: ast.Adt, { trait, bound, clauses = [], gatedBy }: ImplOptions): Fragment {
  const generics = declaredGenerics([adt]);
  const params = generics.params.map(({ kind, name, declaration }) =>
    kind === "TypeParam" && bound ? `${declaration}${declaration === name ? ":" : " +"} ${bound}` : declaration,
  );
  const where = whereLines({ ...generics, clauses: [...generics.clauses, ...clauses] }, indentUnitOf(adt.source));
  const subject = [trait && [trait, " for "], selfTypeOf(adt)];
  return rust`${cfgLines(adt, gatedBy)}impl${angled(params)} ${subject}${where || " "}`;
}

export function addImpl(builder: EditBuilder, adt: ast.Adt, items: readonly Piece[], options: ImplOptions = {}): void {
  const body = block(items.length === 0 ? [] : [joined(items, "\n\n")], indentUnitOf(adt.source));
  builder.insertAfter(adt, [implHeader(adt, options), body], "\n\n");
}

/** At the end of the type's `#[derive]`, or in a new one below its documentation. */
export function addToDerive(builder: EditBuilder, adt: ast.Adt, names: Piece): void {
  const existing = adt.attrs.find(({ pathText, text }) => pathText === "derive" && text.includes(")"));
  if (!existing) {
    const first = adt.elements.find((element) => !element.isToken || !element.isTrivia);
    return builder.insertBefore(first ?? adt, rust`#[derive(${names})]`);
  }
  const listed = existing.text.slice(0, existing.text.lastIndexOf(")")).trimEnd();
  const gap = listed.endsWith("(") ? "" : listed.endsWith(",") ? " " : ", ";
  builder.insert(existing.start + listed.length, [gap, names]);
}

export function appendItems(
  builder: EditBuilder,
  list: TextRange & { readonly source: string; readonly items: readonly TextRange[] },
  items: readonly Piece[],
): void {
  appendEntries(builder, list.source, list, list.items.at(-1), items, "items");
}

/** Into an impl beside the type that holds for all its arguments, or else into a new one. */
export function addMethods(builder: EditBuilder, adt: ast.Adt, methods: readonly Piece[]): void {
  const squeezed = (text: string): string => text.replace(/\s+|,\s*$/g, "");
  const wanted = squeezed(implHeader(adt, {}).text);
  const impl = adt.parent?.children.find(
    (node): node is ast.Impl =>
      node.kind === "Impl" && squeezed(node.source.slice(node.start, node.assocItemList?.start)) === wanted,
  );
  if (impl?.assocItemList) appendItems(builder, impl.assocItemList, methods);
  else addImpl(builder, adt, methods);
}

/** A function; `body` is unindented. */
export function fnText(ctx: AssistContext, header: Piece, ...body: readonly Piece[]): Fragment {
  return rust`${header} ${block(body, ctx.indentUnit)}`;
}

export function visibilityPrefix({ visibility }: { readonly visibility: ast.Visibility | undefined }): string {
  return visibility ? `${visibility.text} ` : "";
}

export function hasInherentItem(ctx: AssistContext, adt: ast.Adt, name: string): boolean {
  const def = ctx.defOf(adt);
  if (def === undefined) return true;
  const scope = ctx.scopeAt(adt.name ?? adt);
  const found = associatedItemsOn(ctx.db, scope, declaredType(ctx.db, def), { name: name.replace(/^r#/, "") });
  return found.some(({ trait }) => trait === undefined);
}

export function implementsCore(
  ctx: AssistContext,
  place: ast.SyntaxNode,
  type: TyId,
  path: string,
  args?: readonly TyId[],
): boolean {
  const trait = ctx.coreItem(path);
  return trait !== undefined && implementsTrait(ctx.db, ctx.scopeAt(place), type, trait, args);
}

/**
 * Whether the crate has an impl of the trait that a new one would overlap with, whatever its bounds. It looks from
 * the item `from`, or else from the cursor.
 */
export function isImplemented(
  ctx: AssistContext,
  type: TyId,
  path: string,
  args: readonly TyId[] = [],
  from?: DefId,
): boolean {
  const { db } = ctx;
  const trait = ctx.coreItem(path);
  const erased = (part: TyId): TyId =>
    isKind(tyData(part), "param", "projection") ? UNKNOWN : mapChildren(part, erased);
  const scope = from === undefined ? ctx.scopeAt(ctx.root.node.covering(ctx.range)) : scopeOf(db, from);
  const indexes = [
    crateImpls(db, crateOf(scope.module)),
    ...enclosingBlocks(db, scope.module).map((each) => blockImpls(db, each)),
  ];
  const impls = trait === undefined ? [] : indexes.flatMap((index) => index.find(trait, headOf(type)));
  return impls.some((impl) => {
    const given = tyData(implTraitRef(db, impl) ?? UNKNOWN).args;
    return [type, ...args].every((wanted, at) => couldUnify(db, scope, erased(wanted), erased(given[at] ?? UNKNOWN)));
  });
}

/** What stands in for a value that the user has yet to write. */
export function fillerFor(ctx: AssistContext, place: ast.SyntaxNode, type: TyId | undefined): string {
  const wantsDefault = ctx.options.settings["assist.expressionFillDefault"] === "default";
  const hasDefault = wantsDefault && type !== undefined && implementsCore(ctx, place, type, "default::Default");
  return hasDefault ? `${ctx.corePath("default::Default", place)}::default()` : "todo!()";
}
