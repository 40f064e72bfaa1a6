import { encloses } from "../../../../base/text";
import { type Pattern, missingPatterns, patternText } from "../../../../flow";
import { type DefId, findPath, kindOf, nameOf, parentOf, selfOwnerOf, type Scope } from "../../../../names";
import { beside, exprAt, scopeAt } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { adtOf, declaredType, tyData } from "../../../../types";
import { joined, rust, tabStop } from "../../../edit";
import { importConfig, isWithheld } from "../../../../ide/imports";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { expandedToken, rangeInFile } from "../../common/expanded";
import { appendEntries } from "../lists";

/** Beyond this, the arms would be no help. */
const MAX_ARMS = 256;

/** The new patterns bind nothing, so they can match through references. */
function withoutReferences(pattern: Pattern): Pattern {
  if (pattern.kind === "or") return { ...pattern, alternatives: pattern.alternatives.map(withoutReferences) };
  if (!("fields" in pattern)) return pattern;
  const fields = pattern.fields.map(withoutReferences);
  return pattern.kind === "product" && tyData(pattern.ty).kind === "ref" ? fields[0] : { ...pattern, fields };
}

/** `_`, last, stands for all that cannot be named here. */
function patternTexts(ctx: AssistContext, scope: Scope, patterns: readonly Pattern[]): string[] {
  const { db } = ctx;
  const owner = ctx.options.settings["assist.preferSelf"] ? selfOwnerOf(db, scope) : undefined;
  const texts = patterns.map((pattern) => {
    let isNameable = true;
    const pathOf = (def: DefId): string => {
      const isOwn =
        owner !== undefined && kindOf(db, def) === "variant" && adtOf(declaredType(db, owner)) === parentOf(db, def);
      const path = isOwn
        ? `Self::${nameOf(db, def)}`
        : findPath(db, def, scope.module, importConfig(ctx.options.settings));
      isNameable &&= path !== undefined && !isWithheld(db, def, scope.module);
      return path ?? "";
    };
    const text = patternText(db, withoutReferences(pattern), pathOf);
    return isNameable ? text : "_";
  });
  return [...new Set(texts)].sort((a, b) => Number(a === "_") - Number(b === "_"));
}

const isCatchAll = (arm: ast.MatchArm | undefined): boolean => arm?.pat?.kind === "WildcardPat" && !arm.guard;

export const addMissingMatchArms = defineAssist({
  id: "add_missing_match_arms",
  kind: "quickfix",
  doc: "Adds an arm for each case that a `match` misses, or leaves to a final `_`.",
  example: {
    before: `enum Step { Stay, Walk(u32), Jump { height: u32 } }
fn take(step: &Step) {
    match step$0 {
        Step::Stay => {}
    }
}`,
    after: `enum Step { Stay, Walk(u32), Jump { height: u32 } }
fn take(step: &Step) {
    match step {
        Step::Stay => {}
        Step::Walk(_) => \${0:todo!()},
        Step::Jump { .. } => todo!(),
    }
}`,
  },
  check: "syntax",
  offer(ctx) {
    const token = expandedToken(ctx);
    const match = token?.node.parent.closest("MatchExpr");
    const list = match?.matchArmList;
    if (!token || !match || !list) return undefined;
    const last = list.arms.at(-1);
    if (list.arms.some((arm) => encloses(arm, token.node) && !(isCatchAll(arm) && arm.pat === token.node.parent)))
      return undefined;
    const braces = rangeInFile(ctx, token, list);
    const lastRange = last && rangeInFile(ctx, token, last);
    const found = exprAt(ctx.sema, beside(token, match));
    if (!found || !braces || (last && !lastRange)) return undefined;

    const missing = missingPatterns(ctx.db, found.code.owner, found.expr, true) ?? [];
    const all = missing.length > MAX_ARMS ? ["_"] : patternTexts(ctx, scopeAt(ctx.sema, beside(token, match)), missing);
    const catchAll = isCatchAll(last) ? lastRange : undefined;
    // Ranges of numbers are what a `_` is for.
    const texts = catchAll ? all.filter((text) => !/^[_\d'-]|::M(IN|AX)|^\.\./.test(text)) : all;
    if (texts.length === 0) return undefined;
    return {
      label: "Fill match arms",
      target: rangeInFile(ctx, token, match) ?? braces,
      isPreferred: !catchAll,
      edit(builder) {
        const arms = texts.map((text, index) => rust`${text} => ${index === 0 ? tabStop("todo!()") : "todo!()"}`);
        if (!catchAll) return appendEntries(builder, ctx.text, braces, lastRange, arms, "rows");
        const rows = rust`${joined(arms, ",\n")},`;
        const isPlaceholder = texts.length === all.length && /^(\{\s*\}|\(\)|todo!\(\))$/.test(last?.expr?.text ?? "");
        if (!isPlaceholder) return builder.insertBefore(catchAll, rows);
        builder.replaceIndented(
          { start: catchAll.start, end: catchAll.end + Number(ctx.text[catchAll.end] === ",") },
          rows,
        );
      },
    };
  },
});
