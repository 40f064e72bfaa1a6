import { type BindingUse, bindingUses, changesPlace } from "../../../flow";
import { destructorOf, isForeignNonExhaustive, isPacked } from "../../../flow/type-facts";
import { type DefId, type ExprId, crateOf, escapeName, findAttr, findPath, itemData } from "../../../names";
import type * as ast from "../../../syntax";
import { type TyId, fieldTypes, hasUnknown, stripReferences, substitute, tyData, isFieldVisible } from "../../../types";
import type { EditBuilder } from "../../edit";
import { namesInUse } from "../common/bindings";
import { BodyTree, type ExprSpot, distinct, replacing, replacingByPointee, spotOf } from "../common/motion";
import type { AssistContext } from "../context";
import { type Offer, defineAssist } from "../define";
import { freshName } from "../common/fresh-name";
import { mayHaveNoticeableDrop } from "./support/type-facts";
import { hasUnseenMention } from "./support/uses";

interface Shape {
  /** Absent for a tuple. */
  readonly owner?: DefId;
  readonly fields: readonly { readonly name: string; readonly type: TyId; readonly isVisible: boolean }[];
  /** The pattern, given what is bound to each field. */
  pattern(bound: readonly (string | undefined)[]): string;
}

/** `field` is absent where the whole value is used. */
type Use = BindingUse & { readonly spot: ExprSpot; readonly field?: number };

function tupleShape(type: TyId): Shape | undefined {
  const { kind, args } = tyData(type);
  if (kind !== "tuple" || args.length === 0) return undefined;
  return {
    fields: args.map((element, index) => ({ name: `${index}`, type: element, isVisible: true })),
    pattern: (bound) => `(${bound.join(", ")}${bound.length === 1 ? "," : ""})`,
  };
}

function structShape(ctx: AssistContext, type: TyId, place: ast.SyntaxNode): Shape | undefined {
  const { db } = ctx;
  const adt = tyData(type);
  if (adt.kind !== "adt") return undefined;
  const { def, args } = adt;
  const data = itemData(db, def);
  if (data.kind !== "struct" || isPacked(db, def)) return undefined;
  const { module } = ctx.scopeAt(place);
  const fields = data.fields.map(({ name }, index) => ({
    name,
    type: substitute(fieldTypes(db, def)[index], args),
    isVisible: isFieldVisible(db, { module }, def, index),
  }));
  const path = fields.some(({ isVisible }) => isVisible) ? findPath(db, def, module) : undefined;
  if (path === undefined) return undefined;
  const mayGrow = isForeignNonExhaustive(db, { module }, def);
  const hasRest =
    mayGrow || fields.some(({ isVisible }) => !isVisible) || data.fields.some((field) => findAttr(field, "cfg"));
  const pattern: Shape["pattern"] = (bound) => {
    if (data.shape === "tuple" && !hasRest) return `${path}(${bound.join(", ")})`;
    const entries = bound.flatMap((text, index) => {
      const label = escapeName(db, fields[index].name, crateOf(module));
      return text === undefined ? [] : text.replace(/^mut /, "") === label ? text : `${label}: ${text}`;
    });
    return `${path} { ${[...entries, ...(hasRest ? [".."] : [])].join(", ")} }`;
  };
  return { owner: def, fields, pattern };
}

/** A value drops its fields first to last, where variables go last to first, and fields left out go at once. */
function changesDrops(ctx: AssistContext, { owner, fields }: Shape): boolean {
  const dropped = fields.filter(({ type }) => mayHaveNoticeableDrop(ctx.db, type));
  return (
    (owner !== undefined && destructorOf(ctx.db, owner) !== undefined) ||
    dropped.length > 1 ||
    dropped.some(({ isVisible }) => !isVisible)
  );
}

function classifyUse(
  ctx: AssistContext,
  tree: BodyTree,
  shape: Shape,
  use: BindingUse,
  canRebuild: boolean,
): Use | undefined {
  const { code } = tree;
  const access = code.body.exprs.findIndex((expr) => expr.kind === "field" && expr.receiver === use.expr) as ExprId;
  const field = code.types.fields.get(access);
  const isOwnField =
    field &&
    field.owner === shape.owner &&
    !code.types.adjustments.get(use.expr)?.some((step) => step.kind === "deref" && step.overloaded);
  if (!isOwnField && !(canRebuild && !use.partial && (use.kind === "move" || use.kind === "copy"))) return undefined;
  const spot = spotOf(tree, isOwnField ? access : use.expr);
  // The field in `pair.0(x)` has no node of its own.
  if (spot?.range.file !== ctx.file || spot.template || spot.node.kind === "MethodCallExpr") return undefined;
  // A macro may have put the variable and the field together.
  const squeezed = (text: string): string => text.replace(/\s/g, "");
  if (isOwnField && squeezed(ctx.text.slice(spot.range.start, spot.range.end)) !== squeezed(spot.node.text))
    return undefined;
  return { ...use, spot, field: isOwnField ? field.index : undefined };
}

function isMutableThroughout(type: TyId): boolean {
  const data = tyData(type);
  return data.kind !== "ref" || (data.mutable && isMutableThroughout(data.args[0]));
}

function offerFor(
  ctx: AssistContext,
  label: string,
  shapeOf: (type: TyId, place: ast.SyntaxNode) => Shape | undefined,
): Offer | undefined {
  const pat = ctx.nodeAtCursor("IdentPat");
  const found = pat && !pat.pat && !pat.isRef && pat.parent?.kind !== "IdentPat" ? ctx.patOf(pat) : undefined;
  const lowered = found?.code.body.pats[found.pat];
  if (!pat?.name || !found || lowered?.kind !== "binding") return undefined;
  const { code } = found;
  const type = code.types.bindingTypes[lowered.binding];
  const shape =
    hasUnknown(type) || code.body.bindings[lowered.binding].patterns.length > 1
      ? undefined
      : shapeOf(stripReferences(type), pat);
  const isReference = tyData(type).kind === "ref";
  const statement = pat.closest("LetStmt");
  if (!shape || (statement && !statement.initializer) || (!isReference && changesDrops(ctx, shape))) return undefined;
  // Under `&`, a pattern that looks through another reference binds by value in one edition
  // and is rejected in the next.
  if (isReference && pat.parent?.kind === "RefPat") return undefined;
  const tree = new BodyTree(ctx.sema, code);
  const canRebuild = !isReference && shape.owner === undefined;
  const uses = bindingUses(ctx.db, code.owner, lowered.binding).map((use) =>
    classifyUse(ctx, tree, shape, use, canRebuild),
  );
  const area = pat.closest("Fn", "Const", "Static");
  if (
    !uses.every((use) => use !== undefined) ||
    !area ||
    (area.kind === "Fn" && !area.body) ||
    hasUnseenMention(ctx, area, pat.name.text)
  )
    return undefined;

  const edit = (builder: EditBuilder): void => {
    const taken = namesInUse(code.body);
    const names = shape.fields.map(({ name }) => {
      const fresh = freshName(/^\d/.test(name) ? `_${name}` : name, (candidate) => taken.has(candidate));
      taken.add(fresh);
      return escapeName(ctx.db, fresh, crateOf(code.owner));
    });
    const bound = shape.fields.map(({ isVisible }, index) => {
      const isChanged =
        !isReference &&
        pat.isMut &&
        uses.some((use) => use.field === index && changesPlace(use) && !use.throughPointer);
      return isVisible ? (isChanged ? "mut " : "") + names[index] : undefined;
    });
    const isShorthand = pat.parent?.kind === "RecordPatField" && !pat.parent.nameRef;
    builder.replace(pat, [isShorthand ? `${pat.name?.text}: ` : "", shape.pattern(bound)]);
    const edits = uses.map(({ spot, field }) => {
      if (field === undefined) return replacing(spot, shape.pattern(names));
      if (!isReference) return replacing(spot, names[field]);
      return replacingByPointee(tree, spot, names[field], isMutableThroughout(type));
    });
    builder.substitute(distinct(edits));
  };
  return { label, target: pat, edit };
}

export const destructureTupleBinding = defineAssist({
  id: "destructure_tuple_binding",
  kind: "refactor.rewrite",
  doc: "Replaces a variable that holds a tuple with one for each element.",
  example: {
    before: "fn sum($0pair: &(u32, u32)) -> u32 { pair.0 + pair.1 }",
    after: "fn sum((_0, _1): &(u32, u32)) -> u32 { *_0 + *_1 }",
  },
  offer: (ctx) => offerFor(ctx, "Destructure tuple", tupleShape),
});

export const destructureStructBinding = defineAssist({
  id: "destructure_struct_binding",
  kind: "refactor.rewrite",
  doc: "Replaces a variable that holds a struct, and is only used for its fields, with one for each field.",
  example: {
    before: "struct Size { w: u32, h: u32 }\nfn area($0size: Size) -> u32 { size.w * size.h }",
    after: "struct Size { w: u32, h: u32 }\nfn area(Size { w, h }: Size) -> u32 { w * h }",
  },
  offer: (ctx) => offerFor(ctx, "Destructure struct binding", (type, place) => structShape(ctx, type, place)),
});
