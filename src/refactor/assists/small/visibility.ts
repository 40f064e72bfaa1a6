import type { FilePath } from "../../../base/text";
import type { Db } from "../../../inputs/db";
import {
  type DefId,
  PUBLIC,
  type SourceId,
  crateOf,
  exportsByDef,
  fieldVisibility,
  isPrimitive,
  isVisibleFrom,
  kindOf,
  nameOf,
  parentOf,
  visibilityOf,
} from "../../../names";
import {
  type Definition,
  declarationOf,
  definitionName,
  fieldAt,
  spelledRange,
  syntaxOfDefinition,
} from "../../../semantics";
import { type SyntaxNode, isItem, skipTrivia } from "../../../syntax";
import type { EditBuilder } from "../../edit";
import { findUsages } from "../../../ide/references/search";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";

const DECLARATIONS = [
  "Const",
  "Static",
  "Fn",
  "Module",
  "Struct",
  "Enum",
  "Union",
  "Trait",
  "TypeAlias",
  "RecordField",
  "TupleField",
] as const;

/** The items of a trait or of its impls, and the fields of a variant, have that of their owner. */
function canHaveVisibility(node: SyntaxNode): boolean {
  const owner = node.parent?.parent;
  return owner?.kind !== "Trait" && owner?.kind !== "Variant" && !(owner?.kind === "Impl" && owner.trait);
}

/** Where the visibility is, or would go. */
function startAfterAttributes(node: SyntaxNode): number {
  return skipTrivia(node.source, node.attrs.at(-1)?.end ?? node.start);
}

/** Whether the crate exports the item from another module than its own, which needs it to be `pub`. */
function isReexported(db: Db, def: DefId): boolean {
  const own = pathOfModules(db, def).join();
  return (exportsByDef(db, crateOf(def)).get(def) ?? []).some(({ modules }) => modules.join() !== own);
}

function pathOfModules(db: Db, def: DefId): string[] {
  const parent = parentOf(db, def);
  return parent === undefined || parentOf(db, parent) === undefined
    ? []
    : [...pathOfModules(db, parent), nameOf(db, parent)];
}

function refuseIfNeededOutside(ctx: AssistContext, builder: EditBuilder, definition: Definition): void {
  const rootOf = (source: SourceId): FilePath => ctx.db.crate(crateOf(source)).rootFile;
  for (const usage of findUsages(ctx.sema, definition)) {
    const root = ctx.sema.file(usage.file);
    if (!root) continue;
    if (rootOf(root.source) !== rootOf(ctx.root.source)) builder.refuse(`${usage.file} uses it from another crate.`);
    const holder = root.node.covering(usage).closest("Use", "TypeAlias", "Fn");
    if (holder?.kind === "Use" && holder.visibility?.text === "pub")
      builder.refuse(`${usage.file} exports it with \`pub use\`.`);
    if (holder?.kind === "TypeAlias" && !canHaveVisibility(holder))
      builder.refuse(`${usage.file} exposes it as an associated type.`);
  }
}

export const changeVisibility = defineAssist({
  id: "change_visibility",
  kind: "refactor.rewrite",
  doc: "Makes a private item or field `pub(crate)`, and switches between that and `pub`. What other crates of the workspace use stays `pub`.",
  example: { before: "$0fn helper() {}", after: "pub(crate) fn helper() {}" },
  offer(ctx) {
    const node = ctx.nodeAtCursor(...DECLARATIONS);
    if (!node || !canHaveVisibility(node) || node.parent?.kind === "BlockExpr") return undefined;
    const start = startAfterAttributes(node);
    const written = node.visibility;
    const end = written?.end ?? (node.kind === "TupleField" ? node : node.name)?.end;
    if (end === undefined || ctx.range.start < start || ctx.range.end > end) return undefined;
    const target = { start, end };
    if (!written)
      return {
        label: "Change visibility to pub(crate)",
        target,
        edit: (builder) => builder.insert(start, "pub(crate) "),
      };
    if (written.text === "pub(crate)")
      return { label: "Change visibility to pub", target, edit: (builder) => builder.replace(written, "pub") };
    const def = isItem(node) ? ctx.defOf(node) : undefined;
    if (written.text !== "pub" || (def !== undefined && isReexported(ctx.db, def))) return undefined;
    return {
      label: "Change Visibility to pub(crate)",
      target,
      edit(builder) {
        const field = isItem(node) ? undefined : fieldAt(ctx.sema, ctx.located(node));
        const definition: Definition | undefined = def === undefined ? field : { kind: "def", def };
        if (definition) refuseIfNeededOutside(ctx, builder, definition);
        builder.replace(written, "pub(crate)");
      },
    };
  },
});

export const fixVisibility = defineAssist({
  id: "fix_visibility",
  kind: "quickfix",
  doc: "Makes the private item, field or method that is used here visible enough.",
  example: {
    before: "mod shop { fn open() {} }\nfn main() { shop::$0open(); }",
    after: "mod shop { pub(crate) fn open() {} }\nfn main() { shop::open(); }",
  },
  offer(ctx) {
    const { db } = ctx;
    const name = ctx.nodeAtCursor("NameRef");
    const definition = name && ctx.definitionOf(name);
    if (!name || (definition?.kind !== "def" && definition?.kind !== "field")) return undefined;
    const owner = definition.kind === "def" ? definition.def : definition.owner;
    if (isPrimitive(owner) || db.crate(crateOf(owner)).readOnly || kindOf(db, owner) === "macro") return undefined;
    const visibility =
      definition.kind === "def" ? visibilityOf(db, owner) : fieldVisibility(db, owner, definition.index);
    if (visibility === PUBLIC || isVisibleFrom(db, visibility, ctx.scopeAt(name).module)) return undefined;
    const declaration =
      definition.kind === "def" ? declarationOf(ctx.sema, owner) : syntaxOfDefinition(ctx.sema, definition);
    const node = declaration?.node.closest(...DECLARATIONS);
    if (!declaration || !node || !canHaveVisibility(node)) return undefined;
    const start = startAfterAttributes(node);
    const written = node.visibility;
    const place = spelledRange(db, {
      source: declaration.source,
      start,
      end: written?.end ?? node.tokenAt(start)?.end ?? start,
    });
    if (!place) return undefined;
    const wanted = crateOf(owner) === crateOf(ctx.root.source) ? "pub(crate)" : "pub";
    const prefix = definition.kind === "field" ? `${nameOf(db, owner)}.` : "";
    return {
      label: `Change visibility of ${prefix}${definitionName(db, definition)} to ${wanted}`,
      target: name,
      edit(builder) {
        if (written) builder.in(place.file).replace(place, wanted);
        else builder.in(place.file).insert(place.start, `${wanted} `);
      },
    };
  },
});
