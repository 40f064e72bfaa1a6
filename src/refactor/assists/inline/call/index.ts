import { encloses } from "../../../../base/text";
import { fileText } from "../../../../inputs/db";
import { crateOf, filesOfCrate, moduleOf, rootModule, visibilityOf } from "../../../../names";
import { type Semantics, beside, classifyAt, descend } from "../../../../semantics";
import type { Usage } from "../../../../ide/references/search";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { inlineEverywhere, refuseStandIn, usesOf } from "../declarations";
import { transplant } from "../transplant";
import { type Callee, callSiteAt, calleeOf } from "./call-site";
import { inlined, respeltBody } from "./expansion";

export const inlineCall = defineAssist({
  id: "inline_call",
  kind: "refactor.inline",
  doc: "Replaces a call with the function's body. Arguments are evaluated once and in order, and a `return` becomes a `break` out of a labelled block.",
  example: {
    before: `
      fn clamp(n: i32) -> i32 {
          if n < 0 { return 0; }
          n
      }
      fn score(raw: i32) -> i32 {
          100 + $0clamp(raw)
      }`,
    after: `
      fn clamp(n: i32) -> i32 {
          if n < 0 { return 0; }
          n
      }
      fn score(raw: i32) -> i32 {
          100 + 'inline: {
              if raw < 0 { break 'inline 0; }
              raw
          }
      }`,
  },
  offer(ctx) {
    const cursor = classifyAt(ctx.sema, { file: ctx.file, offset: ctx.range.start });
    const name = cursor?.occurrences.find(({ definition, declares }) => definition.kind === "def" && !declares)?.at;
    const call = name && callSiteAt(ctx.sema, name);
    if (!cursor || !call || !encloses(call.spot.range, ctx.range) || !respeltBody(call)) return undefined;
    const path = name.node.parent.closest("Path", "MethodCallExpr");
    return {
      label: `Inline \`${path?.kind === "Path" ? path.text : name.node.text}\``,
      target: call.spot.range,
      edit(builder) {
        refuseStandIn(ctx.sema, builder, name, call.callee.def);
        const edit =
          inlined(call) ?? builder.refuse("An argument or the result would lose its type, or not live long enough.");
        builder.replace(edit.range, edit.with);
      },
    };
  },
});

/** Whether its body names nothing that is private to its module. */
function isPortable(sema: Semantics, callee: Callee): boolean {
  const to = { scope: { module: rootModule(crateOf(callee.def)) }, spelling: (name: string) => name };
  const isExported = visibilityOf(sema.db, callee.def) !== moduleOf(sema.db, callee.def);
  return !isExported || transplant(sema, beside(callee, callee.block), callee.def, to) !== undefined;
}

/** How many calls of that name are looked at before the offer is made on trust. */
const MAX_CALLS_SAMPLED = 12;

function seemsInlinable({ sema, db, file }: AssistContext, callee: Callee, name: string): boolean {
  const { def } = callee;
  const files = [...filesOfCrate(db, crateOf(def))].sort(([a], [b]) => Number(b === file) - Number(a === file));
  let sampled = 0;
  for (const [path, [source]] of files) {
    for (const { index } of (fileText(db, path) ?? "").matchAll(
      new RegExp(`${name}(?<!(fn |\\w|//.*)${name})(\\(|::<)`, "g"),
    )) {
      if (++sampled > MAX_CALLS_SAMPLED) return isPortable(sema, callee);
      const node = sema.root(source).tokenAt(index, "right");
      const call = node && callSiteAt(sema, descend(sema, { source, node })[0]);
      if (call?.callee.def === def && respeltBody(call)) return true;
    }
  }
  return false;
}

export const inlineIntoCallers = defineAssist({
  id: "inline_into_callers",
  kind: "refactor.inline",
  doc: "Inlines a function at every call where that is possible, and removes it if nothing else can use it.",
  example: {
    before: `
      fn $0double(n: u32) -> u32 { n * 2 }

      fn area(side: u32) -> u32 {
          double(side) + double(side + 1)
      }`,
    after: `
      fn area(side: u32) -> u32 {
          side * 2 + (side + 1) * 2
      }`,
  },
  offer(ctx) {
    const { sema } = ctx;
    const name = ctx.nodeAtCursor("Name");
    const node = name?.parent;
    const container = node?.parent?.parent;
    if (!name || node?.kind !== "Fn" || container?.kind === "Trait" || (container?.kind === "Impl" && container.trait))
      return undefined;
    const def = ctx.defOf(node);
    const callee = def === undefined ? undefined : calleeOf(sema, def);
    if (!callee || !seemsInlinable(ctx, callee, name.text)) return undefined;
    return {
      label: "Inline into all callers",
      target: name,
      edit(builder) {
        const calls = new Map(usesOf(sema, callee.def).map((usage) => [usage, callSiteAt(sema, usage.occurrence.at)]));
        const widthOf = (usage: Usage): number => {
          const range = calls.get(usage)?.spot.range;
          return range ? range.end - range.start : 0;
        };
        // Innermost first, so that a call among the arguments of another is carried along.
        const usages = [...calls.keys()].sort((a, b) => widthOf(a) - widthOf(b));
        const isInlined = inlineEverywhere(sema, builder, callee, usages, (usage, earlier) => {
          const call = calls.get(usage);
          return call && inlined(call, earlier);
        });
        if (!isInlined) builder.refuse(`There is no call of \`${name.text}\` that can be inlined.`);
      },
    };
  },
});
