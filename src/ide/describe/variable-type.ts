/** The type of a variable, with the lifetimes that its declaration writes. */
import { childExprs, fieldOfElement } from "../../flow";
import { oncePer } from "../../base/once";
import type { Db } from "../../inputs/db";
import {
  type BindingId,
  type Body,
  type DefId,
  type ExprId,
  type PatId,
  type TypeRef,
  bindsByRef,
  bodyOf,
  itemData,
  scopeOf,
} from "../../names";
import { type DisplayOptions, type TyId, type WrittenType, displayType } from "../../types";

/** `module` is the nearest block that declares items. */
type Annotations = Map<BindingId, { readonly type: TypeRef; readonly module?: DefId }>;

/** In `(name, _): (&'a str, u8)`, the type of `name` is written too. */
function annotate(body: Body, into: Annotations, id: PatId, type: TypeRef, module?: DefId): void {
  const pat = body.pats[id];
  if (pat.kind === "binding" && !bindsByRef(body.bindings[pat.binding].mode)) {
    into.set(pat.binding, { type, module });
  } else if (pat.kind === "reference" && type.kind === "reference") {
    annotate(body, into, pat.inner, type.pointee, module);
  } else if (pat.kind === "tuple" && type.kind === "tuple") {
    for (const [at, element] of pat.elements.entries()) {
      const part = type.elements[fieldOfElement(at, pat.elements.length, pat.rest, type.elements.length)];
      if (part) annotate(body, into, element, part, module);
    }
  }
}

/** Those of `let` statements and of closures' parameters. */
const annotationsIn = oncePer((body: Body): Annotations => {
  const annotations: Annotations = new Map();
  const pending: [ExprId, DefId | undefined][] = [[body.root, undefined]];
  for (const [id, outer] of pending) {
    const expr = body.exprs[id];
    const module = (expr.kind === "block" ? expr.module : undefined) ?? outer;
    const lets = expr.kind === "block" ? expr.statements.filter((each) => each.kind === "let") : [];
    for (const { pat, type } of expr.kind === "closure" ? expr.params : lets)
      if (type) annotate(body, annotations, pat, type, module);
    for (const child of childExprs(expr)) pending.push([child, module]);
  }
  return annotations;
});

function writtenTypeOf(db: Db, owner: DefId, binding: BindingId): WrittenType | undefined {
  const [body, data] = [bodyOf(db, owner), itemData(db, owner)];
  const ofParams: Annotations = new Map();
  for (const [at, { type }] of data.kind === "fn" ? data.params.entries() : [])
    if (at < body.params.length) annotate(body, ofParams, body.params[at], type);
  const found = ofParams.get(binding) ?? annotationsIn(body).get(binding);
  return found && { type: found.type, scope: { owner, module: found.module ?? scopeOf(db, owner).module } };
}

export function variableTypeText(
  db: Db,
  { owner, binding }: { readonly owner: DefId; readonly binding: BindingId },
  type: TyId,
  options?: DisplayOptions,
): string {
  return displayType(db, type, { ...options, lifetimes: true, written: writtenTypeOf(db, owner, binding) });
}
