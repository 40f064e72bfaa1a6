import { encloses } from "../../../../base/text";
import * as names from "../../../../names";
import type { DefId } from "../../../../names";
import * as semantics from "../../../../semantics";
import { type Located, beside } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type TyId, adtOf, autoderef, declaredType } from "../../../../types";
import { type EditBuilder, type Piece, block, tabStop } from "../../../edit";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { expandedToken } from "../../common/expanded";
import { cfgLines } from "../../common/motion/generics";
import { addMethods, appendItems } from "../for-type/impls";
import { type Call, type Destination, signatureFor } from "./new-signature";
import { editableDeclaration, qualifierType } from "./uses";

interface FunctionHome extends Destination {
  insert(builder: EditBuilder, fn: Piece): void;
}

function besideCaller(ctx: AssistContext, module: DefId): FunctionHome | undefined {
  const item = ctx.root.node
    .covering(ctx.range)
    .ancestors()
    .find(({ parent }) => parent?.kind === "SourceFile" || parent?.kind === "ItemList");
  return item && { module, insert: (builder, fn) => builder.insertAfter(item, [cfgLines(item), fn], "\n\n") };
}

function inModule(ctx: AssistContext, module: DefId): FunctionHome | undefined {
  const { db } = ctx;
  if (db.crate(names.crateOf(module)).readOnly) return undefined;
  const id = semantics.moduleFileOf(db, module);
  const source = id === undefined ? undefined : names.sourceOf(db, id);
  if (id !== undefined && source?.kind === "file") {
    const text = names.sourceText(db, id);
    const start = text.trimEnd().length;
    const insert: FunctionHome["insert"] = (builder, fn) =>
      builder.in(source.file).replace({ start, end: text.length }, [start > 0 ? "\n\n" : "", fn, "\n"]);
    return { module, insert };
  }
  const found = editableDeclaration(ctx, module);
  const list = found?.node.kind === "Module" ? found.node.itemList : undefined;
  return found && list && { module, insert: (builder, fn) => appendItems(builder.in(found.file), list, [fn]) };
}

function inType(ctx: AssistContext, owner: TyId): FunctionHome | undefined {
  const caller = ctx.root.node.covering(ctx.range).closest("Fn", "Const");
  const impl = caller?.parent?.parent;
  const def = impl?.kind === "Impl" && !impl.trait ? ctx.defOf(impl) : undefined;
  if (caller && def !== undefined && declaredType(ctx.db, def) === owner) {
    const module = names.moduleOf(ctx.db, def);
    return { module, owner, isSameImpl: true, insert: (builder, fn) => builder.insertAfter(caller, fn, "\n\n") };
  }
  const ownerDef = adtOf(owner);
  const found = ownerDef === undefined ? undefined : editableDeclaration(ctx, ownerDef);
  const adt = found?.node;
  if (!found || !adt || !ast.isAdt(adt)) return undefined;
  return { module: found.module, owner, insert: (builder, fn) => addMethods(builder.in(found.file), adt, [fn]) };
}

function placeFor(ctx: AssistContext, call: Located<Call>): FunctionHome | undefined {
  const { db, sema } = ctx;
  const { node } = call;
  const scope = semantics.scopeAt(sema, call);
  if (node.kind === "MethodCallExpr") {
    const type = node.receiver && semantics.typeOfExpr(sema, beside(call, node.receiver));
    const owner = (type === undefined ? [] : autoderef(db, scope, type)).find((step) => {
      const adt = adtOf(step);
      return adt !== undefined && !db.crate(names.crateOf(adt)).readOnly;
    });
    return owner === undefined ? undefined : inType(ctx, owner);
  }
  const written = node.callee?.kind === "PathExpr" ? node.callee.path : undefined;
  if (!written) return undefined;
  if (written.segments.length === 1) return besideCaller(ctx, names.namedModuleAt(db, scope.module));
  const path = beside(call, written);
  const qualifier = semantics.classifyPath(sema, path, written.segments.length - 1)[0]?.definition;
  if (qualifier?.kind === "def" && names.kindOf(db, qualifier.def) === "module") return inModule(ctx, qualifier.def);
  const owner = qualifierType(ctx, path);
  return owner === undefined ? undefined : inType(ctx, owner);
}

/** The call whose name, or whole path, the token is in. */
function callAt(token: Located<ast.SyntaxToken>): { call: Located<Call>; name: ast.NameRef } | undefined {
  const call = token.node.parent.closest("CallExpr", "MethodCallExpr");
  const callee = call?.kind === "CallExpr" ? call.callee : call?.nameRef;
  const name = callee?.kind === "PathExpr" ? callee.path?.segments.at(-1)?.nameRef : callee;
  return call && callee && name?.kind === "NameRef" && encloses(callee, token.node)
    ? { call: beside(token, call), name }
    : undefined;
}

export const generateFunction = defineAssist({
  id: "generate_function",
  kind: "",
  doc: "Declares the function or method that a call names, with the parameters, result, generics and visibility that the call needs.",
  example: {
    before: "fn report(name: &str) -> u32 {\n    mea$0sure(name, true)\n}",
    after: `fn report(name: &str) -> u32 {
    measure(name, true)
}

fn measure(name: &str, arg: bool) -> u32 {
    \${0:todo!()}
}`,
  },
  check: "syntax",
  offer(ctx) {
    const { db, sema } = ctx;
    const token = expandedToken(ctx);
    const found = token && callAt(token);
    if (!found || /^\p{Lu}/u.test(found.name.ident)) return undefined;
    const { call, name } = found;
    const code = semantics.classifyNameRef(sema, beside(call, name)).length === 0 && semantics.exprAt(sema, call)?.code;
    const place = code && placeFor(ctx, call);
    if (!code || !place) return undefined;
    return {
      label: `Generate ${name.text} ${call.node.kind === "MethodCallExpr" ? "method" : "function"}`,
      target: ctx.range,
      edit(builder) {
        const { module } = semantics.scopeAt(sema, call);
        const isInside = names.isVisibleFrom(db, names.namedModuleAt(db, place.module), module);
        const isSameCrate = names.crateOf(module) === names.crateOf(place.module);
        const visibility = isInside ? "" : isSameCrate ? "pub(crate) " : "pub ";
        const signature = signatureFor(ctx, code, call, name.text, place);
        place.insert(builder, [visibility, signature, block([tabStop("todo!()")], ctx.indentUnit)]);
      },
    };
  },
});
