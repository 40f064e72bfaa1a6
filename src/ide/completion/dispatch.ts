/** Which sources of items apply at each kind of slot. */
import { rangeOf, typeOfExpr, writtenSpan } from "../../semantics";
import * as ast from "../../syntax";
import { UNKNOWN, stripReferences } from "../../types";
import { completeAttribute } from "./sources/attributes";
import { addImportableMembers, addImportableNames } from "./sources/auto-import";
import { completeFormatString } from "./sources/format-strings";
import { addExpressionKeywords, addItemKeywords, addKeywords } from "./sources/keywords";
import { completeLifetime } from "./sources/lifetimes";
import { completeMembers } from "./sources/members";
import { completeModuleName } from "./sources/modules";
import { completeParameter } from "./sources/parameters";
import { addLocals, completeQualified, completeUnqualified } from "./sources/paths";
import { addPostfix } from "./sources/postfix";
import { addAssociatedTypeBindings, addMissingFields } from "./sources/records";
import { expectationAt } from "./display/relevance";
import type { Request } from "./request";
import type { ItemSlot, PathSlot, CursorSlot } from "./cursor/slot";
import { addSnippets } from "./sources/snippets";
import { addMissingTraitItems } from "./sources/trait-items";
import {
  completeCrateNames,
  completeExternCrate,
  completeRestriction,
  completeUse,
  completeVisibility,
} from "./sources/use-trees";

/** What ends the statement or arm that the expression is the whole of, unless the user has typed it. */
function statementEnd(request: Request, expr: ast.SyntaxNode): string {
  const { parent } = expr;
  const { text, word } = request.typing;
  const next = text[ast.skipTrivia(text, word.end)];
  if (next === ";" || next === "," || !request.isFollowedBy(/^(\}|\/\/|$)/)) return "";
  if (parent?.kind === "MatchArm") return ",";
  return parent?.kind === "ExprStmt" || parent?.kind === "BlockExpr" ? ";" : "";
}

function expectValue(request: Request, node: ast.SyntaxNode): void {
  const { type, name } = expectationAt(request.sema, request.at(node));
  request.expected = { type: type !== undefined && ast.isPat(node) ? stripReferences(type) : type, name };
  request.statementEnd = statementEnd(request, node);
}

function atMember(request: Request, access: ast.FieldExpr | ast.MethodCallExpr): void {
  const { receiver } = access;
  if (!receiver) return;
  const type = typeOfExpr(request.sema, request.at(receiver)) ?? UNKNOWN;
  const written = writtenSpan(request.db, rangeOf(request.at(receiver)));
  const start = written?.file === request.typing.file ? written.start : undefined;
  expectValue(request, access);
  if (stripReferences(type) !== UNKNOWN) {
    completeMembers(request, type, start);
    addImportableMembers(request, type, "method");
  }
  if (request.config.postfix && written && start !== undefined) addPostfix(request, access, type, written);
}

function atPath(request: Request, slot: PathSlot): void {
  const { path, role, index } = slot;
  const owner = path.parent?.kind === "MacroCall" ? path.parent.parent : path.parent;
  if (!owner) return;
  if (role === "use") return completeUse(request, slot);
  if (role === "visibility") return completeVisibility(request, slot);
  if (role === "expr" || role === "pattern") expectValue(request, owner);
  if (index > 0) {
    const type = completeQualified(request, slot);
    if (type !== undefined && role === "expr") addImportableMembers(request, type, "expr");
    return;
  }
  if (path.isAbsolute) return completeCrateNames(request);
  const holder = owner.parent;
  // A lone word among parameters parses as a type without a name.
  if (holder?.kind === "Param" && !holder.pat && holder.parent?.parent?.kind === "Fn")
    return completeParameter(request, holder);
  // In `S { x }` only a field's name can stand, unless nothing is known of `S`.
  if (holder?.kind === "RecordExprField" && !holder.nameRef && addMissingFields(request, holder)) return;
  if (role === "expr") {
    addLocals(request, owner);
    addExpressionKeywords(request, owner);
  }
  if (holder?.kind === "TypeArg") addAssociatedTypeBindings(request, holder);
  if (role === "type")
    addKeywords(request, holder?.kind === "TupleField" ? ["dyn", "pub", "pub(crate)"] : ["dyn", "impl"]);
  if (role === "expr" || role === "type") addSnippets(request, role);
  completeUnqualified(request, role);
  addImportableNames(request, role);
}

function atBinding(request: Request, pat: ast.IdentPat): void {
  const { parent } = pat;
  if (parent?.kind === "RecordPatField" && !parent.nameRef) return void addMissingFields(request, parent);
  if (parent?.kind === "Param" && parent.parent?.parent?.kind === "Fn") return completeParameter(request, parent);
  if (pat.isMut || pat.isRef) return pat.isMut ? undefined : addKeywords(request, ["mut"]);
  addKeywords(request, ["mut", "ref"]);
  expectValue(request, pat);
  // Where the pattern cannot fail the user is nearly always making up a name, and hundreds of items would get in the way.
  const holder = pat.ancestors().find((node) => !ast.isPartOfPattern(node));
  const canFail =
    holder?.kind === "LetStmt" ? holder.letElse !== undefined : holder?.kind !== "Param" && holder?.kind !== "ForExpr";
  if (!canFail && /^[a-z_]/.test(request.typing.prefix)) return void (request.incomplete = true);
  completeUnqualified(request, "pattern");
  addImportableNames(request, "pattern");
}

function atItem(request: Request, slot: ItemSlot): void {
  addMissingTraitItems(request, slot);
  addItemKeywords(request, slot);
  if (slot.words.length > 0) return;
  if (slot.list.kind !== "AssocItemList" && slot.list.kind !== "ExternItemList") addSnippets(request, "item");
  completeUnqualified(request, "item");
  addImportableNames(request, "item");
}

export function completeAt(request: Request, slot: CursorSlot): void {
  switch (slot.kind) {
    case "member":
      return atMember(request, slot.access);
    case "path":
      return atPath(request, slot);
    case "binding":
      return atBinding(request, slot.pat);
    case "item":
      return atItem(request, slot);
    case "recordField":
      return void addMissingFields(request, slot.field);
    case "associatedType":
      return addAssociatedTypeBindings(request, slot.argument);
    case "attribute":
      return completeAttribute(request, slot.attr);
    case "lifetime":
      return completeLifetime(request, slot.lifetime);
    case "keyword":
      return addKeywords(request, slot.words);
    case "module":
      return completeModuleName(request);
    case "externCrate":
      return completeExternCrate(request);
    case "restriction":
      return completeRestriction(request);
    case "string":
      return completeFormatString(request);
  }
}
