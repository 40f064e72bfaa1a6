import { isKind } from "../../../base/tags";
import type { Pat } from "../../../syntax";
import { tyData, someType } from "../../../types";
import { isBlockLike, joined, lifted, rust } from "../../edit";
import { defineAssist } from "../define";
import { replaceKeepingComments } from "../common/blocks";
import { type WholeArm, armsAfter, boundBy, isWholeArm } from "./patterns";

const APART = `
fn is_small(n: u8) -> bool {
    match n {
        0 => true,
        1 => true,
        _ => false,
    }
}`;

const MERGED = `
fn is_small(n: u8) -> bool {
    match n {
        0 | 1 => true,
        _ => false,
    }
}`;

const alternativesOf = (pat: Pat): readonly Pat[] => (pat.kind === "OrPat" ? pat.pats : [pat]);

export const mergeMatchArms = defineAssist({
  id: "merge_match_arms",
  kind: "refactor.rewrite",
  doc: "Joins an arm with those after it that have the same body and bind the same variables.",
  example: { before: APART.replace("0 =>", "$$00 =>"), after: MERGED },
  offer(ctx) {
    const first = ctx.nodeAtCursor("MatchArm");
    if (!isWholeArm(first) || first.guard) return undefined;
    const words = ({ expr }: WholeArm): string =>
      expr
        .tokens()
        .flatMap((token) => (token.isTrivia ? [] : token.text))
        .join(" ");
    const variables = ({ pat }: WholeArm): string =>
      [
        ...new Set(
          boundBy(ctx, pat).map(({ name, type, mode, node }) => [name, type, mode, node.isRef, node.isMut].join()),
        ),
      ]
        .sort()
        .join();
    const arms = [first];
    for (const arm of armsAfter(first)) {
      if (!isWholeArm(arm) || arm.guard || words(arm) !== words(first) || variables(arm) !== variables(first)) break;
      arms.push(arm);
    }
    if (arms.length === 1) return undefined;
    return {
      label: "Merge match arms",
      target: first,
      edit(builder) {
        const pats = arms.flatMap(({ pat }) => alternativesOf(pat));
        const alternatives = pats.map((each) => lifted(each));
        const pat = pats.some(({ kind }) => kind === "WildcardPat") ? "_" : joined(alternatives, " | ");
        const range = { start: first.start, end: arms[arms.length - 1].end };
        replaceKeepingComments(ctx, builder, range, lifted(first, [{ range: first.pat, with: pat }]));
      },
    };
  },
});

export const unmergeMatchArm = defineAssist({
  id: "unmerge_match_arm",
  kind: "refactor.rewrite",
  doc: "Splits an arm in two at the `|` under the cursor.",
  example: { before: MERGED.replace("|", "$$0|"), after: APART },
  offer(ctx) {
    const bar = ctx.tokenAtCursor("|");
    const pat = bar?.parent;
    const arm = pat?.parent;
    if (!bar || pat?.kind !== "OrPat" || arm?.kind !== "MatchArm" || !arm.expr) return undefined;
    const before = pat.pats.findLast(({ end }) => end <= bar.start);
    const after = pat.pats.find(({ start }) => start >= bar.end);
    // Each copy of a static is another variable, and each copy of a closure another type.
    const type = ctx.typeOf(arm.expr);
    const isUnique = type !== undefined && someType(type, (part) => isKind(tyData(part), "closure", "asyncBlock"));
    if (!before || !after || isUnique || arm.descendantsOfKind("Static").length > 0) return undefined;
    const comma = arm.text.endsWith(",") || isBlockLike(arm.expr) ? "" : ",";
    return {
      label: "Unmerge match arm",
      target: bar,
      edit(builder) {
        const upper = lifted(arm, [{ range: { start: before.end, end: pat.end }, with: "" }]);
        const lower = lifted(arm, [{ range: { start: pat.start, end: after.start }, with: "" }]);
        replaceKeepingComments(ctx, builder, arm, rust`${upper}${comma}\n${lower}`);
      },
    };
  },
});
