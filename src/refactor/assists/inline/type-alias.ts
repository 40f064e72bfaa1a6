import { isKind } from "../../../base/tags";
import { encloses } from "../../../base/text";
import { type DefId, kindOf, parentOf, isModuleKind, sourceOf } from "../../../names";
import { type Located, type Semantics, beside, classifyAt, scopeAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import { type Fragment, type Piece, type Substitution, copied, lifted, rust } from "../../edit";
import { defineAssist } from "../define";
import { type Written, inlineEverywhere, isMentioned, refuseStandIn, usesOf, writtenItem } from "./declarations";
import { asPathStart, transplant } from "./transplant";

interface Alias extends Written<ast.TypeAlias> {
  readonly def: DefId;
  readonly type: ast.Type;
}

function aliasOf(sema: Semantics, def: DefId): Alias | undefined {
  const parent = def >= 0 && kindOf(sema.db, def) === "typeAlias" ? parentOf(sema.db, def) : undefined;
  const item =
    parent !== undefined && isModuleKind(kindOf(sema.db, parent)) ? writtenItem(sema, def, "TypeAlias") : undefined;
  const type = item?.node.type;
  return item && type && !isKind(type, "MacroType", "ImplTraitType") ? { ...item, def, type } : undefined;
}

/** `inside` are edits within the use's generic arguments. */
function inlinedAlias(
  sema: Semantics,
  alias: Alias,
  name: Located<ast.SyntaxToken>,
  inside: readonly Substitution[] = [],
): Substitution | undefined {
  const segment = name.node.parent.parent;
  const path = segment?.parent;
  const source = sourceOf(sema.db, name.source);
  if (
    segment?.kind !== "PathSegment" ||
    path?.kind !== "Path" ||
    path.parent?.kind === "UseTree" ||
    source.kind !== "file"
  )
    return undefined;
  const scope = scopeAt(sema, beside(name, path));
  const isWholeType = path.parent?.kind === "PathType" && !segment.nextSibling;
  const args = segment.genericArgList?.args ?? [];
  const given = new Map<string, Piece>();
  const respelt = (type: ast.SyntaxNode): Fragment | undefined => {
    const found = transplant(sema, beside(alias, type), alias.def, { scope, spelling: (param) => given.get(param) });
    return found && lifted(type, found.substitutions).takenFrom(alias.file);
  };
  const [lifetimes, others] = [true, false].map((wanted) =>
    args.filter(({ kind }) => (kind === "LifetimeArg") === wanted),
  );
  for (const param of alias.node.genericParamList?.params ?? []) {
    const arg = (param.kind === "LifetimeParam" ? lifetimes : others).shift();
    const written =
      arg &&
      copied(
        arg.source,
        arg,
        inside.filter(({ range }) => encloses(arg, range)),
      ).takenFrom(source.file);
    if (param.kind === "LifetimeParam") given.set(param.lifetime?.text ?? "", written ?? "'_");
    else {
      const fallback = param.kind === "TypeParam" ? param.defaultType : param.defaultValue;
      given.set(
        param.name?.text ?? "",
        written ?? (fallback && (isWholeType || args.length > 0) ? respelt(fallback) : "_"),
      );
    }
  }
  const type = respelt(alias.type);
  if (!type) return undefined;
  const range = { start: path.start, end: segment.end };
  if (!isWholeType) return { range, with: asPathStart(type) };
  const isPointee = isKind(path.parent?.parent, "RefType", "PtrType");
  if (alias.type.kind !== "DynTraitType" || !isPointee) return { range, with: type };
  // Behind a reference the object would take that reference's lifetime.
  const isBounded = alias.type.typeBoundList?.bounds.some(({ lifetime }) => lifetime);
  return { range, with: rust`(${type}${isBounded ? "" : " + 'static"})` };
}

export const inlineTypeAlias = defineAssist({
  id: "inline_type_alias",
  kind: "refactor.inline",
  doc: "Replaces a use of a type alias, or `Self` in an impl, with the type that it stands for.",
  example: {
    before: `
      type Grid<T = u8> = Vec<Vec<T>>;
      fn draw(grid: $0Grid<char>) {}`,
    after: `
      type Grid<T = u8> = Vec<Vec<T>>;
      fn draw(grid: Vec<Vec<char>>) {}`,
  },
  offer(ctx) {
    const name = ctx.nodeAtCursor("NameRef");
    const meant = name && classifyAt(ctx.sema, { file: ctx.file, offset: name.start })?.occurrences[0]?.definition;
    if (!name?.firstToken || !meant) return undefined;
    const selfType =
      meant.kind === "selfType" &&
      name.parent?.parent?.parent?.text === "Self" &&
      name.parent.parent.parent.kind === "PathType"
        ? name.closest("Impl", "Trait", "Struct", "Enum")
        : undefined;
    const own =
      selfType?.kind === "Impl" && selfType.selfType?.kind === "PathType" && !/'_|&/.test(selfType.selfType.text)
        ? selfType.selfType
        : undefined;
    const alias = meant.kind === "def" ? aliasOf(ctx.sema, meant.def) : undefined;
    const token = beside(ctx.root, name.firstToken);
    const edit = own ? { range: name, with: own } : alias && inlinedAlias(ctx.sema, alias, token);
    if (!edit) return undefined;
    return {
      label: "Inline type alias",
      target: name,
      edit(builder) {
        if (alias) refuseStandIn(ctx.sema, builder, token, alias.def);
        builder.replace(edit.range, edit.with);
      },
    };
  },
});

export const inlineTypeAliasUses = defineAssist({
  id: "inline_type_alias_uses",
  kind: "refactor.inline",
  doc: "Inlines a type alias wherever it is used, and removes it if nothing else can use it.",
  example: {
    before: `
      type $0Pair<T> = (T, T);
      fn swap(pair: Pair<u8>) -> Pair<u8> { (pair.1, pair.0) }`,
    after: `
      fn swap(pair: (u8, u8)) -> (u8, u8) { (pair.1, pair.0) }`,
  },
  offer(ctx) {
    const { sema } = ctx;
    const name = ctx.nodeAtCursor("Name");
    const def = name?.parent?.kind === "TypeAlias" ? ctx.defOf(name.parent) : undefined;
    const alias = def === undefined ? undefined : aliasOf(sema, def);
    if (
      !name ||
      !alias ||
      !isMentioned(sema, alias.def, new RegExp(`^(?!\\s*(//|(pub )?use )).*(?<!type )\\b${name.text}\\b`, "m"))
    )
      return undefined;
    return {
      label: "Inline type alias into all uses",
      target: name,
      edit(builder) {
        // Last first, so that a use among the arguments of another is carried along.
        const usages = usesOf(sema, alias.def).toReversed();
        const isInlined = inlineEverywhere(sema, builder, alias, usages, ({ occurrence }, earlier) => {
          // In another crate, the use names a twin, whose type is made of what that crate can see.
          const named = occurrence.definition.kind === "def" ? aliasOf(sema, occurrence.definition.def) : undefined;
          return inlinedAlias(sema, named ?? alias, occurrence.at, earlier);
        });
        if (!isInlined) builder.refuse(`There is no use of \`${name.text}\` that can be inlined.`);
      },
    };
  },
});
