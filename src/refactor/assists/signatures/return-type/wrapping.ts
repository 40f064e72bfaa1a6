/** What making a function return an `Option` or a `Result` takes, beyond its signature. */
import type { FileRange } from "../../../../base/text";
import { itemData, resolvePath, simplePath } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type TyId, declaredType, genericsOf, implementsTrait, tyData } from "../../../../types";
import type { EditBuilder } from "../../../edit";
import { type StdEnum, stdEnumOf, stdVariantPath } from "../../common/std-enums";
import type { AssistContext } from "../../context";
import { NestedEdits } from "../support/nested-edits";
import { type Call, type Exits, callsToAdapt } from "./results";

/** `Fault`, where `Result` means `type Result<T> = std::result::Result<T, Fault>`. */
export function errorOfResultAlias(ctx: AssistContext, place: ast.SyntaxNode): TyId | undefined {
  const { db } = ctx;
  const scope = ctx.scopeAt(place);
  const named = resolvePath(db, scope, simplePath("Result"), "type")?.target;
  if (named?.kind !== "def" || itemData(db, named.def).kind !== "typeAlias") return undefined;
  const aliased = declaredType(db, named.def);
  const [value, error] = tyData(aliased).args;
  const debug = ctx.coreItem("fmt::Debug");
  const fixesError =
    stdEnumOf(db, aliased) === "Result" &&
    tyData(value).kind === "param" &&
    genericsOf(db, named.def).params.length === 1;
  return fixesError && debug !== undefined && implementsTrait(db, scope, error, debug) ? error : undefined;
}

export function successPath(ctx: AssistContext, { owner }: Exits, wrapper: StdEnum): string {
  return stdVariantPath(ctx, wrapper === "Option" ? "Some" : "Ok", owner.body ?? owner);
}

/** Puts each result in `Ok` or `Some`, and has the callers take it out again: with `?` where `passesOn` says so. */
export function wrapResults(
  ctx: AssistContext,
  builder: EditBuilder,
  exits: Exits,
  wrapper: StdEnum,
  results: readonly { readonly range: FileRange }[],
  passesOn?: (call: Call) => boolean,
): void {
  const edits = new NestedEdits();
  for (const call of callsToAdapt(ctx, builder, edits, exits, () => ["", ".unwrap()"]))
    edits.surround(call.range, "", passesOn?.(call) ? "?" : ".unwrap()");
  const variant = successPath(ctx, exits, wrapper);
  for (const { range } of results) edits.surround(range, `${variant}(`, ")");
  edits.applyTo(ctx.db, builder);
}
