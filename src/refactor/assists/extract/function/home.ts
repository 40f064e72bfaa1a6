/** Where the new function goes, and what it can name there. */
import {
  type DefId,
  crateOf,
  findPath,
  kindOf,
  lexicalModules,
  moduleOf,
  moduleScope,
  parentOf,
  traitsInScope,
} from "../../../../names";
import { beside, classify, traitOfImpl } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { adtOf, declaredType, findAssociatedType, tyData } from "../../../../types";
import type { Substitution } from "../../../edit";
import type { AssistContext } from "../../context";
import { freshName, wordsIn } from "../../common/fresh-name";
import { type GenericList, declaredGenerics, genericOwnersAround, genericsNeeded } from "../../common/motion";
import type { Extracted } from "./region";

export interface Home {
  /** A sibling of the method, a member of a new inherent impl, a free function, or one inside the body. */
  readonly kind: "sibling" | "newImpl" | "free" | "nested";
  /** It goes after this; before it when nested. */
  readonly neighbour: ast.SyntaxNode;
  readonly module: DefId;
  /** The item that the code is in, and its impl or trait. */
  readonly item: ast.Item;
  readonly container: ast.Impl | ast.Trait | undefined;
  /** What stands for `Self`. */
  readonly selfName: string;
  /** The parameters that it has to declare if it uses them, and those that it inherits. */
  readonly generics: GenericList;
  readonly inherited: readonly string[];
  /** The imports of the blocks around the code, which it needs copies of. */
  readonly imports: readonly ast.Use[];
  /** The trait that `Self::name` is an associated type of. */
  readonly traitOfType: (name: string) => string | undefined;
}

function tokensIn(ctx: AssistContext, { range }: Extracted): ast.SyntaxToken[] {
  return ctx.root.node
    .covering(range)
    .tokens()
    .filter(({ start, end }) => range.start <= start && end <= range.end);
}

function canHaveInherentImpl(ctx: AssistContext, impl: ast.Impl, def: DefId): boolean {
  const adt = adtOf(declaredType(ctx.db, def));
  const all = declaredGenerics([impl]);
  const constrained = genericsNeeded(all, impl.selfType?.text ?? "", false).params;
  return adt !== undefined && crateOf(adt) === crateOf(def) && constrained.length === all.params.length;
}

function traitAsParameter(trait: ast.Trait, name: string, own: GenericList): GenericList {
  const args = declaredGenerics([trait]).params.map((param) => param.name);
  const isSized = /\bSized\b/.test(
    [
      trait.typeBoundList?.text,
      ...own.clauses.filter(({ subject }) => subject === "Self").map(({ text }) => text),
    ].join(),
  );
  const declaration = `${name}: ${trait.name?.text}${args.length > 0 ? `<${args.join(", ")}>` : ""}${isSized ? "" : " + ?Sized"}`;
  return { ...own, params: [{ name, kind: "TypeParam", declaration, bare: name }, ...own.params] };
}

/** The items of enclosing blocks are out of reach of a function outside them, except for imports, which are copied. */
function blockItemsUsed(
  ctx: AssistContext,
  code: Extracted,
  item: ast.Item,
  words: ReadonlySet<string>,
): { imports: ast.Use[]; block?: ast.BlockExpr } {
  const blocks = code.node
    .ancestors()
    .filter(
      (node): node is ast.BlockExpr => node.kind === "BlockExpr" && node.start > item.start && node !== code.node,
    );
  const imports: ast.Use[] = [];
  for (const block of blocks) {
    for (const statement of block.statements) {
      if (!ast.isItem(statement) || (statement.start >= code.range.start && statement.end <= code.range.end)) continue;
      if (statement.kind === "Use") imports.push(statement);
      else if ("name" in statement && words.has(statement.name?.ident ?? "")) return { imports: [], block: blocks[0] };
    }
  }
  const scopes = lexicalModules(ctx.db, ctx.scopeAt(code.node).module).filter(
    (module) => kindOf(ctx.db, module) === "block",
  );
  const entries = scopes.flatMap((module) => [...moduleScope(ctx.db, module).names]);
  const isWanted = ([name, entry]: (typeof entries)[number]): boolean =>
    words.has(name) || (entry.type !== undefined && entry.type.def >= 0 && kindOf(ctx.db, entry.type.def) === "trait");
  const wanted = entries.filter(isWanted).map(([name]) => name);
  return {
    imports: imports.filter(({ text }) => /\*|as _/.test(text) || wanted.some((name) => wordsIn(text).has(name))),
  };
}

/** `mentions` is the text of the types in the signature, as seen from the code. */
export function homeFor(ctx: AssistContext, code: Extracted, mentions: string): Home | undefined {
  const { db } = ctx;
  const item = code.node.parent?.closest("Fn", "Const", "Static");
  if (!item) return undefined;
  const container = item.parent?.kind === "AssocItemList" ? item.parent.parent?.closest("Impl", "Trait") : undefined;
  const idents = tokensIn(ctx, code).filter(
    (token) => !token.isTrivia && !(token.text === "self" && token.nextNonTrivia?.text === "::"),
  );
  const words = wordsIn(`${mentions} ${idents.map(({ text }) => text).join(" ")}`);
  const { imports, block } = blockItemsUsed(ctx, code, item, words);
  const owners = [container, item.kind === "Fn" ? item : undefined].filter((owner) => owner !== undefined);
  const all = declaredGenerics(owners);
  const module = moduleOf(db, code.tree.code.owner);
  const own = declaredGenerics(item.kind === "Fn" ? genericOwnersAround(item).slice(-1) : []);
  const needed = genericsNeeded(all, [...words].join(" "), true);
  const inherited = all.params.slice(0, all.params.length - own.params.length).map(({ name }) => name);
  const boundsUseSelf = [
    ...needed.params.map((param) => param.declaration),
    ...needed.clauses.map(({ text }) => text),
  ].some((text) => wordsIn(text).has("Self"));
  const usesContainer =
    words.has("Self") ||
    words.has("self") ||
    boundsUseSelf ||
    needed.params.some(({ name }) => inherited.includes(name));
  const impl = container?.kind === "Impl" ? parentOf(db, code.tree.code.owner) : undefined;
  const traitOfType = (name: string): string | undefined => {
    const trait = impl === undefined ? undefined : traitOfImpl(db, impl);
    const alias = trait === undefined ? undefined : findAssociatedType(db, trait, name);
    const owner = alias === undefined ? undefined : parentOf(db, alias);
    if (owner === undefined || container?.kind !== "Impl") return undefined;
    return owner === trait ? container.trait?.text : findPath(db, owner, module);
  };
  const common = { item, container, imports, module, traitOfType };
  if (container?.kind === "Impl" && usesContainer && !block) {
    const member = { ...common, selfName: "Self", generics: own, inherited: [...inherited, "Self"] };
    if (!container.trait) return { ...member, kind: "sibling", neighbour: item };
    if (impl !== undefined && canHaveInherentImpl(ctx, container, impl))
      return { ...member, kind: "newImpl", neighbour: container };
  }
  const isInTrait = container?.kind === "Trait";
  const selfName = isInTrait
    ? freshName("This", (name) => wordsIn(container.text).has(name))
    : (container?.selfType?.text ?? "Self");
  const generics = isInTrait ? traitAsParameter(container, selfName, all) : all;
  const free = { ...common, selfName, generics, inherited: [] };
  if (!block) return { ...free, kind: "free", neighbour: container ?? item };
  const neighbour = code.node.ancestors().find(({ parent }) => parent === block) ?? code.node;
  return { ...free, kind: "nested", neighbour, module: ctx.scopeAt(neighbour).module };
}

/** `Self` as the new function has to spell it, before `::member` if there is one. */
function selfSpelling(
  { kind, container, selfName, traitOfType }: Home,
  member: string | undefined,
  isType: boolean,
): string {
  if (kind === "sibling" || container?.kind !== "Impl") return selfName;
  const trait = member === undefined ? undefined : traitOfType(member);
  if (trait !== undefined) return `<${selfName} as ${trait.replace(/\bSelf\b/g, selfName)}>`;
  if (kind === "newImpl" || (isType && member === undefined)) return selfName;
  return container.selfType?.kind === "PathType" ? selfName.replace(/(?<!::)</, "::<") : `<${selfName}>`;
}

/** Inside a trait's impl its methods need no import. Gives the `use` that the code needs once it is outside. */
export function implementedTraitImport({ tree, exprs }: Extracted, { kind, container, module }: Home): string[] {
  const { db, types } = tree;
  const impl = kind !== "sibling" && container?.kind === "Impl" ? parentOf(db, tree.code.owner) : undefined;
  const trait = impl === undefined ? undefined : traitOfImpl(db, impl);
  if (trait === undefined || traitsInScope(db, module).includes(trait)) return [];
  const isUsed = [...exprs].some((id) => {
    const callee = tree.body.exprs[id].kind === "methodCall" ? types.callees.get(id) : types.exprPaths.get(id);
    return callee !== undefined && parentOf(db, callee.def) === trait && tyData(callee.args[0]).kind !== "param";
  });
  const path = isUsed ? findPath(db, trait, module, { absolute: true }) : undefined;
  return path === undefined ? [] : [`use ${path} as _;`];
}

/** Rewrites `Self` in the text of a type or bound. */
export function withSelf(home: Home, text: string): string {
  return text.replace(/\bSelf\b(?=(?:::(\w+))?)/g, (_, member: string | undefined) => selfSpelling(home, member, true));
}

export function selfSubstitutions(ctx: AssistContext, code: Extracted, home: Home): Substitution[] {
  return tokensIn(ctx, code).flatMap((token) => {
    if (token.text !== "Self") return [];
    const [meaning] = classify(ctx.sema, beside(ctx.root, token));
    const owner = token.parent.closest("Impl", "Trait", "Struct", "Enum");
    if (owner !== home.container || !meaning) return [];
    const next = token.nextNonTrivia;
    const text = selfSpelling(
      home,
      next?.text === "::" ? next.nextNonTrivia?.text : undefined,
      token.parent.closest("Path")?.parent?.kind === "PathType",
    );
    return text === "Self" ? [] : [{ range: token, with: text }];
  });
}
