import { UNIT, tyData } from "../../../../types";
import { type Piece, tabStop } from "../../../edit";
import type { AssistContext } from "../../context";
import { type Offer, defineAssist } from "../../define";
import { STD_ENUM_PATHS, type StdEnum, stdEnumOf } from "../../common/std-enums";
import { type Returning, callsOfClosure, returningAtCursor } from "./results";
import { errorOfResultAlias, wrapResults } from "./wrapping";

/** What goes before and after the old type. An alias that fixes the error is preferred, as it is the local habit. */
function wrapperAround(ctx: AssistContext, wrapper: StdEnum, { retType, tried, code }: Returning): [string, Piece] {
  if (wrapper === "Result" && errorOfResultAlias(ctx, retType) !== undefined) return ["Result<", ">"];
  const path = ctx.corePath(STD_ENUM_PATHS[wrapper], retType);
  if (wrapper === "Option") return [`${path}<`, ">"];
  const error = tried.length > 0 ? ctx.typeText(tyData(code.types.exprTypes[tried[0]]).args[1], retType) : undefined;
  return [`${path}<`, [", ", tabStop(error ?? "()"), ">"]];
}

function offerWrapping(ctx: AssistContext, wrapper: StdEnum): Offer | undefined {
  const returning = returningAtCursor(ctx);
  if (!returning) return undefined;
  const { db } = ctx;
  const { owner, written, type, results, tried, code } = returning;
  if (type === UNIT || written.kind === "NeverType" || stdEnumOf(db, type) === wrapper) return undefined;
  // A `?` that suits the old type would not suit the new one.
  if (tried.some((operand) => stdEnumOf(db, code.types.exprTypes[operand]) !== wrapper)) return undefined;
  // `Result::unwrap` cannot run at compile time, and a body that only diverges leaves `impl Trait` without a type.
  if ((owner.isConst && wrapper === "Result") || (results.length === 0 && written.text.includes("impl")))
    return undefined;
  if (owner.kind === "ClosureExpr" && !callsOfClosure(ctx, returning)) return undefined;
  return {
    label: `Wrap return type in ${wrapper}`,
    group: "Wrap return type in...",
    target: written,
    edit(builder) {
      const [before, after] = wrapperAround(ctx, wrapper, returning);
      builder.replace(written, [before, written, after]);
      wrapResults(ctx, builder, returning, wrapper, results);
    },
  };
}

export const wrapReturnTypeInResult = defineAssist({
  id: "wrap_return_type_in_result",
  kind: "refactor.rewrite",
  doc: "Makes a function return a `Result`: its results go in `Ok`, and its callers `unwrap` them.",
  example: {
    before: "fn port() -> $0u16 { 80 }\nfn main() { let next = port() + 1; }",
    after: "fn port() -> Result<u16, ${0:()}> { Ok(80) }\nfn main() { let next = port().unwrap() + 1; }",
  },
  offer: (ctx) => offerWrapping(ctx, "Result"),
});

export const wrapReturnTypeInOption = defineAssist({
  id: "wrap_return_type_in_option",
  kind: "refactor.rewrite",
  doc: "Makes a function return an `Option`: its results go in `Some`, and its callers `unwrap` them.",
  example: {
    before: "fn port() -> $0u16 { 80 }\nfn main() { let next = port() + 1; }",
    after: "fn port() -> Option<u16> { Some(80) }\nfn main() { let next = port().unwrap() + 1; }",
  },
  offer: (ctx) => offerWrapping(ctx, "Option"),
});
