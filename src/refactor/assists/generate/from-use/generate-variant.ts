import { isKind } from "../../../../base/tags";
import { type DefId, itemData, kindOf } from "../../../../names";
import { type Located, beside, classifyPath, typeOfExpr, typeOfPat } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type TyId, adtOf } from "../../../../types";
import { type Piece, joined, rust } from "../../../edit";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { expandedToken } from "../../common/expanded";
import { appendEntries } from "../lists";
import { Holes, editableDeclaration, qualifierType, typeInTermsOf } from "./uses";

interface Part {
  readonly name?: string;
  readonly type: TyId | undefined;
}

/** The fields that the use implies; undefined for a unit variant. */
function partsOf({ sema }: AssistContext, path: Located<ast.Path>): readonly Part[] | undefined {
  const ofExpr = (node: ast.Expr | undefined): TyId | undefined => node && typeOfExpr(sema, beside(path, node));
  const ofPat = (node: ast.Pat | undefined): TyId | undefined => node && typeOfPat(sema, beside(path, node));
  const owner = path.node.parent;
  const call = owner?.parent;
  if (call?.kind === "CallExpr" && call.callee === owner)
    return call.argList?.args.map((arg) => ({ type: ofExpr(arg) }));
  switch (owner?.kind) {
    case "TupleStructPat":
      return owner.fields.flatMap((pat) => (pat.kind === "RestPat" ? [] : { type: ofPat(pat) }));
    case "RecordExpr":
      return owner.fieldList?.fields.map(({ nameRef, expr }) => ({
        name: (nameRef ?? expr)?.text,
        type: ofExpr(expr),
      }));
    case "RecordPat":
      return owner.fieldList?.fields.map(({ nameRef, pat }) => ({
        name: (nameRef ?? (pat?.kind === "IdentPat" ? pat.name : pat))?.text,
        type: ofPat(pat),
      }));
    default:
      return undefined;
  }
}

function firstLifetime({ db }: AssistContext, def: DefId): string {
  const data = itemData(db, def);
  return ("generics" in data && data.generics.params.find(({ kind }) => kind === "lifetime")?.name) || "'static";
}

export const generateEnumVariant = defineAssist({
  id: "generate_enum_variant",
  kind: "",
  doc: "Adds the variant that a value or pattern names to its enum.",
  example: {
    before: "enum Shape {\n    Dot,\n}\nfn draw() { Shape::Cir$0cle(2.5f32); }",
    after: "enum Shape {\n    Dot,\n    Circle(f32),\n}\nfn draw() { Shape::Circle(2.5f32); }",
  },
  check: "syntax",
  offer(ctx) {
    const { db } = ctx;
    const token = expandedToken(ctx);
    const node = token?.node.parent.closest("Path");
    const name = node?.segments.at(-1)?.nameRef?.text ?? "";
    if (!token || !node || !/^\p{Lu}/u.test(name) || !(ast.isExpr(node.parent) || ast.isPat(node.parent)))
      return undefined;
    const path = beside(token, node);
    const type = qualifierType(ctx, path);
    if (type === undefined) return undefined;
    const def = adtOf(type);
    if (def === undefined || kindOf(db, def) !== "enum" || classifyPath(ctx.sema, path).length > 0) return undefined;
    const declaration = editableDeclaration(ctx, def);
    const list = declaration?.node.kind === "Enum" ? declaration.node.variantList : undefined;
    if (!declaration || !list) return undefined;
    return {
      label: "Generate variant",
      target: ctx.range,
      edit(builder) {
        const holes = new Holes(ctx, declaration.module);
        const lifetime = firstLifetime(ctx, def);
        const fields = partsOf(ctx, path)?.map((part): Piece => {
          const own = part.type === undefined ? undefined : typeInTermsOf(ctx, type, part.type, true);
          return [part.name && `${part.name}: `, holes.type(own, { outer: lifetime, inner: lifetime })];
        });
        const isRecord = isKind(node.parent, "RecordExpr", "RecordPat");
        const shape = !fields ? "" : isRecord ? rust` { ${joined(fields, ", ")} }` : rust`(${joined(fields, ", ")})`;
        appendEntries(builder.in(declaration.file), list.source, list, list.variants.at(-1), [[name, shape]], "rows");
      },
    };
  },
});
