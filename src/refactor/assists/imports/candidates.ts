/** Works out what the unresolved name at the cursor could stand for. */
import { uniqueBy } from "../../../base/collections";
import { isOneOf } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, Scope } from "../../../names";
import * as semantics from "../../../semantics";
import { type Located, beside } from "../../../semantics";
import type * as ast from "../../../syntax";
import {
  type TyId,
  UNKNOWN,
  associatedItemsOn,
  declaredType,
  lowerTypePath,
  mapChildren,
  tyData,
} from "../../../types";
import { type Importable, importConfig, importPath, importableItems, importableMembers } from "../../../ide/imports";
import type { AssistContext } from "../context";
import { expandedToken } from "../common/expanded";
import { nameSpelt } from "../../../syntax";

export interface Candidate {
  readonly def: DefId;
  /** What to write after `use`. */
  readonly path: string;
  /** For a trait, its item that is wanted. */
  readonly member?: DefId;
}

export interface Unresolved {
  /** `item` and `method` need their trait. */
  readonly kind: "name" | "item" | "method";
  readonly token: Located<ast.SyntaxToken>;
  readonly scope: Scope;
  /** The likeliest first. */
  readonly candidates: readonly Candidate[];
}

function hasMember(db: Db, scope: Scope, def: DefId, name: string): boolean {
  const kind = names.kindOf(db, def);
  const entry = names.hasScope(db, def) ? names.entryIn(names.finishedWorld(db), def, name) : undefined;
  const bindings = names.NAMESPACES.flatMap((namespace) => entry?.[namespace] ?? []);
  if (bindings.some(({ visibility }) => names.isVisibleFrom(db, visibility, scope.module))) return true;
  if (kind === "trait") return names.membersOf(db, def).names.includes(name);
  if (!isOneOf(kind, "struct", "enum", "union", "typeAlias")) return false;
  const withAnyArguments = mapChildren(declaredType(db, def), () => UNKNOWN);
  return associatedItemsOn(db, scope, withAnyArguments, { name }).some(({ visible }) => visible);
}

/** Whether an item can stand where the name does. */
function fits(db: Db, { def, namespace }: Importable, { parent }: ast.SyntaxToken): boolean {
  const data = names.itemData(db, def);
  const isConstant = data.kind === "const" || ("shape" in data && data.shape === "unit");
  if (parent.kind === "Name") return isConstant;
  const path = parent.parent?.parent;
  if (path?.kind !== "Path") return data.kind === "macro" && data.form !== "call";
  if (path.segments.length > 1 || path.children.at(-1)?.kind === "Missing") return namespace === "type";
  const owner = path.parent;
  switch (owner?.kind) {
    case "MacroCall":
      return names.hasForm(db, def, "call");
    case "TypeBound":
      return data.kind === "trait";
    case "PathType":
      if (owner.parent?.kind === "Impl" && owner.parent.trait === owner) return data.kind === "trait";
      return (namespace === "type" && data.kind !== "module") || (isConstant && owner.parent?.kind === "TypeArg");
    case "RecordExpr":
    case "RecordPat":
      return "shape" in data || data.kind === "typeAlias";
    default:
      return "shape" in data ? data.shape !== "record" : namespace === "value";
  }
}

/** The crate's own first, then those of modules that the file already draws on, the workspace's, std's and the rest. */
function ranked(ctx: AssistContext, scope: Scope, candidates: readonly Candidate[]): Candidate[] {
  const distance = ({ def, path }: Candidate): number => {
    const { id, origin } = ctx.db.crate(names.crateOf(def));
    const segments = path.split("::");
    const isFamiliar = segments.length > 2 && ctx.text.includes(`${segments.at(-2)}::`);
    const merits = [id === names.crateOf(scope.module), isFamiliar, origin === "workspace", origin === "std", true];
    return merits.indexOf(true) * 100 + segments.length;
  };
  return uniqueBy(candidates, ({ path }) => path).sort(
    (a, b) => distance(a) - distance(b) || (a.path < b.path ? -1 : 1),
  );
}

function byName(ctx: AssistContext, token: Located<ast.SyntaxToken>, scope: Scope, next?: string): Unresolved {
  const { db } = ctx;
  const name = nameSpelt(token.node.text);
  const module = names.namedModuleAt(db, scope.module);
  const config = importConfig(ctx.options.settings);
  const found = importableItems(db, scope.module, name).flatMap((item) => {
    const path = fits(db, item, token.node) ? importPath(db, item.def, module, config, name) : undefined;
    return path === undefined ? [] : { def: item.def, path };
  });
  const continuing = next === undefined ? found : found.filter(({ def }) => hasMember(db, scope, def, next));
  // The next segment may be half typed, or wait for a trait.
  const candidates = ranked(ctx, scope, continuing.length > 0 ? continuing : found);
  // The import serves the file's other mentions of the name too.
  const mentions = candidates.length > 1 ? ctx.text.matchAll(new RegExp(`(?<![\\w:])${name}::(\\w+)`, "g")) : [];
  const members = [...new Set([...mentions].map((mention) => mention[1]))];
  const served = new Map(
    candidates.map(({ def }) => [def, members.filter((each) => hasMember(db, scope, def, each)).length]),
  );
  candidates.sort((a, b) => (served.get(b.def) ?? 0) - (served.get(a.def) ?? 0));
  return { kind: "name", token, scope, candidates };
}

function byMember(
  ctx: AssistContext,
  kind: "item" | "method",
  token: Located<ast.SyntaxToken>,
  scope: Scope,
  type: TyId | undefined,
): Unresolved | undefined {
  const { db } = ctx;
  if (type === undefined || tyData(type).kind === "unknown") return undefined;
  const name = nameSpelt(token.node.text);
  const config = importConfig(ctx.options.settings);
  const members = importableMembers(db, scope, type, kind === "item" ? "path" : "method", name);
  const found = members.flatMap(({ def: member, trait: def }) => {
    const path = importPath(db, def, names.namedModuleAt(db, scope.module), config);
    return path === undefined ? [] : { def, path, member };
  });
  return { kind, token, scope, candidates: ranked(ctx, scope, found) };
}

function inPath(ctx: AssistContext, located: Located<ast.Path>, scope: Scope): Unresolved | undefined {
  const { node: path } = located;
  if (path.isAbsolute || path.closest("Use", "Visibility")) return undefined;
  const index = path.segments.findIndex(
    ({ nameRef }, at) => nameRef && semantics.classifyPath(ctx.sema, located, at + 1).length === 0,
  );
  const word = path.segments[index]?.nameRef?.firstToken;
  if (!word) return undefined;
  const token = beside(located, word);
  if (index === 0) return byName(ctx, token, scope, path.segments[1]?.nameRef?.ident);
  const qualifier = semantics.typeLoweringAt(ctx.sema, located).path(path, index);
  return byMember(ctx, "item", token, scope, lowerTypePath(ctx.db, scope, qualifier));
}

export function unresolvedAtCursor(ctx: AssistContext): Unresolved | undefined {
  const { sema } = ctx;
  const token = expandedToken(ctx);
  if (!token || token.node.isTrivia) return undefined;
  const { parent, kind, text } = token.node;
  const owner = parent.parent;
  const scope = semantics.scopeAt(sema, beside(token, parent));
  const meanings = (): semantics.Meaning[] => semantics.classifyHere(sema, token);
  if (parent.closest("Attr")) {
    const isFirst = kind === "ident" && /^[[(,]$/.test(token.node.previousNonTrivia?.text ?? "");
    const mayBeMacro =
      token.node.previousNonTrivia?.text === "[" || /\bderive\b/.test(parent.closest("Attr")?.text ?? "");
    const isUnknown = isFirst && mayBeMacro && !names.isBuiltinAttribute(text) && meanings().length === 0;
    return isUnknown ? byName(ctx, token, scope) : undefined;
  }
  if (parent.kind === "Name") {
    // A constant that is not in scope reads as a new variable.
    const isMistaken =
      owner?.kind === "IdentPat" && /^\p{Lu}/u.test(text) && meanings()[0]?.definition.kind === "local";
    return isMistaken ? byName(ctx, token, scope) : undefined;
  }
  if (parent.kind === "NameRef" && owner?.kind === "MethodCallExpr") {
    if (!owner.receiver || meanings().length > 0) return undefined;
    return byMember(ctx, "method", token, scope, semantics.typeOfExpr(sema, beside(token, owner.receiver)));
  }
  const path = parent.kind === "NameRef" ? owner?.parent : parent;
  return path?.kind === "Path" ? inPath(ctx, beside(token, path), scope) : undefined;
}
