/** What to underline for a bound: in the code that needs it, and in the declarations that explain it. */
import { sameData } from "../../../base/equality";
import { isKind } from "../../../base/tags";
import type { TextRange } from "../../../base/text";
import type { Db } from "../../../inputs/db";
import { MISSING_TYPE, TypeLowering, nameOf } from "../../../names";
import * as ast from "../../../syntax";
import { type Predicate, type Written, displayType, subjectOf, tyData } from "../../../types";
import { type Part, namePart } from "../../report";

const upTo = ({ start }: TextRange, { end }: TextRange): TextRange => ({ start, end });

/** The start of an expression that may be long. */
export const headPart: Part = (node) => {
  if (node.kind === "ClosureExpr" && node.paramList) return upTo(node, node.paramList);
  if (node.kind === "BlockExpr" && node.token("async"))
    return upTo(node, node.token("move") ?? node.firstToken ?? node);
  if (ast.isItem(node)) return namePart(node) ?? node.firstToken;
  if (!node.text.includes("\n")) return node;
  if (node.kind === "MethodCallExpr") return node.nameRef;
  return (node.kind === "CallExpr" ? node.callee : "path" in node ? node.path : undefined) ?? node.firstToken;
};

export const implPart: Part = (node) => (node.kind === "Impl" ? node.trait : namePart(node));

/** The item's header and fields, without its body or members. */
export function declaredNodes(item: ast.SyntaxNode): ast.SyntaxNode[] {
  const nodes: ast.SyntaxNode[] = [];
  item.walk((node) => {
    if (node !== item && (ast.isExpr(node) || isKind(node, "AssocItemList", "VariantList", "Attr"))) return false;
    nodes.push(node);
    return true;
  });
  return nodes;
}

const lastNameOf = (path: ast.Path | undefined): string | undefined => path?.segments.at(-1)?.nameRef?.ident;

/** Where an item writes one of its clauses: the bound, or for the implicit `Sized` the parameter. */
export function clausePart(db: Db, clause: Predicate): Part {
  const data = tyData(clause);
  const named = data.kind === "equals" ? tyData(data.args[0]) : data;
  const name = isKind(named, "traitRef", "projection") ? nameOf(db, named.def) : "";
  const subject = displayType(db, subjectOf(clause));
  return (item) => {
    const nodes = declaredNodes(item);
    const mentions = nodes
      .filter((node) => node.kind === "NameRef" && node.ident === name)
      .flatMap((node) => node.closest("TypeBound") ?? []);
    const bounds =
      mentions.length > 0 || data.kind !== "equals"
        ? mentions
        : nodes.filter((node) => node.kind === "TypeBound" && node.text.includes("->"));
    const isOfSubject = (bound: ast.SyntaxNode): boolean => bound.parent?.parent?.text.split(":")[0].trim() === subject;
    const param = nodes.find((node) => node.kind === "TypeParam" && node.name?.ident === subject);
    return bounds.find(isOfSubject) ?? bounds[0] ?? param ?? implPart(item);
  };
}

const lowering = new TypeLowering(() => MISSING_TYPE);

/** The type or trait in a declaration, narrowed to the part of it that names `culprit`. */
export function writtenPart(written: Written, culprit: string | undefined): Part {
  const isIt = (node: ast.SyntaxNode): boolean =>
    "segments" in written
      ? node.kind === "Path" && sameData(lowering.path(node), written)
      : ast.isType(node) && sameData(lowering.type(node), written);
  return (item) => {
    const whole = declaredNodes(item).find(isIt);
    if (!whole) return headPart(item);
    return declaredNodes(whole).find((node) => node.kind === "Path" && lastNameOf(node) === culprit) ?? whole;
  };
}
