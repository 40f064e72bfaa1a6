/** Carries the body that a trait provides into one of its impls. */
import * as names from "../../../../names";
import type { DefId } from "../../../../names";
import { type Located, beside, classify, declarationOf } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { traitOfItem, isFieldVisible } from "../../../../types";
import { type Substitution, lifted } from "../../../edit";
import { isWithheld } from "../../../../ide/imports";
import { genericNamesAround } from "../../common/motion/generics";
import type { AssistContext } from "../../context";

/** How a name of the body is written in the impl; undefined if it cannot be. */
function spellingAt(
  ctx: AssistContext,
  impl: ast.Impl,
  item: DefId,
  token: Located<ast.SyntaxToken>,
): string | undefined {
  const { db } = ctx;
  const { text, nextNonTrivia } = token.node;
  const { module } = ctx.scopeAt(impl);
  const [found] = classify(ctx.sema, token);
  const definition = found?.definition;
  if (!definition) return token.node.parent.kind === "NameRef" ? undefined : text;
  if (definition.kind === "generic") return definition.owner === item ? text : undefined;
  if (definition.kind === "field") {
    return isFieldVisible(db, { module }, definition.owner, definition.index) ? text : undefined;
  }
  if (definition.kind !== "def" || found.declares || names.isPrimitive(definition.def)) return text;
  const def = found.instance?.def ?? definition.def;
  if (names.kindOf(db, names.moduleOf(db, def)) === "block") return text;
  if (isWithheld(db, def, module)) return undefined;
  const holder = found.at.node.parent.parent;
  if (holder?.kind !== "IdentPat" && (holder?.kind !== "PathSegment" || holder.previousSibling)) {
    const trait = traitOfItem(db, def);
    if (trait === undefined) return names.isVisibleFrom(db, names.visibilityOf(db, def), module) ? text : undefined;
    return trait === names.parentOf(db, item) || names.traitsInScope(db, module).includes(trait) ? text : undefined;
  }
  const isTextual =
    nextNonTrivia?.text === "!" && names.textualMacros(names.finishedWorld(db), module, text)[0] === def;
  return isTextual ? text : names.findPath(db, def, module);
}

/** The body of a provided function or constant, unindented, if all that it names can be named from `impl`. */
export function defaultValueAt(ctx: AssistContext, impl: ast.Impl, item: DefId): string | undefined {
  const { db } = ctx;
  const data = names.itemData(db, item);
  // The bodies of std lean on unstable features that no name reveals.
  if (!("hasBody" in data) || !data.hasBody || db.crate(names.crateOf(item)).origin === "std") return undefined;
  const declaration = declarationOf(ctx.sema, item);
  const body = declaration && "body" in declaration.node ? declaration.node.body : undefined;
  if (!declaration || !body || names.sourceOf(db, declaration.source).kind !== "file") return undefined;
  const inImpl = genericNamesAround(impl);
  if (data.kind === "fn" && data.generics.params.some(({ name }) => inImpl.includes(name))) return undefined;
  const substitutions: Substitution[] = [];
  for (const token of body.tokens()) {
    if (token.kind !== "ident" && token.kind !== "lifetime" && token.parent.kind !== "NameRef") continue;
    const spelling = spellingAt(ctx, impl, item, beside(declaration, token));
    if (spelling === undefined) return undefined;
    if (spelling !== token.text) substitutions.push({ range: token, with: spelling });
  }
  return lifted(body, substitutions).text;
}
