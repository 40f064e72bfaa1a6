import type { Expr } from "../../../syntax";
import { type Substitution, fitted, fittedInto, lifted, rust } from "../../edit";
import { indentationAt } from "../../../base/lines";
import { effectsAt } from "../common/evaluation";
import { defineAssist } from "../define";
import { replaceKeepingComments } from "../common/blocks";
import { hasLet, negated, operandsOf } from "../common/negation";
import { stdMethodOwner } from "../common/std-enums";

/** The `!` that applies to the expression, through parentheses. */
function negationOf({ parent }: Expr): Expr | undefined {
  if (parent?.kind === "ParenExpr") return negationOf(parent);
  return parent?.kind === "PrefixExpr" && parent.op === "!" ? parent : undefined;
}

export const applyDeMorgan = defineAssist({
  id: "apply_demorgan",
  kind: "refactor.rewrite",
  doc: "Exchanges `&&` and `||`, negating each operand and the whole.",
  example: {
    before: "fn outside(n: u32, strict: bool) -> bool { n > 9 $0|| !strict }",
    after: "fn outside(n: u32, strict: bool) -> bool { !(n <= 9 && strict) }",
  },
  offer(ctx) {
    const token = ctx.tokenAtCursor("&&", "||");
    if (token?.parent.kind !== "BinExpr") return undefined;
    const [operator, opposite] = token.text === "&&" ? (["&&", "||"] as const) : (["||", "&&"] as const);
    let chain = token.parent;
    while (chain.parent?.kind === "BinExpr" && chain.parent.op === operator) chain = chain.parent;
    const operands = operandsOf(chain, operator);
    if (hasLet(chain) || operands.length < 2) return undefined;
    return {
      label: "Apply De Morgan's law",
      target: token,
      edit(builder) {
        const substitutions = operands.flatMap((operand, index): Substitution[] => {
          const text = fittedInto(negated(ctx, operand), `X ${opposite} a`).indented(
            indentationAt(ctx.text, operand.start),
          );
          const before = index > 0 ? operand.parent?.token(operator) : undefined;
          return [{ range: operand, with: text }, ...(before ? [{ range: before, with: opposite }] : [])];
        });
        const flipped = lifted(chain, substitutions);
        const negation = negationOf(chain);
        const place = negation ?? (chain.parent?.kind === "ParenExpr" ? chain.parent : chain);
        replaceKeepingComments(ctx, builder, place, fitted(negation ? flipped : rust`!(${flipped})`, place));
      },
    };
  },
});

export const applyDeMorganToIterator = defineAssist({
  id: "apply_demorgan_iterator",
  kind: "refactor.rewrite",
  doc: "Exchanges `any` and `all`, negating the test and the whole.",
  example: {
    before: "fn full(slots: &[u8]) -> bool { !slots.iter().$0any(|&slot| slot == 0) }",
    after: "fn full(slots: &[u8]) -> bool { slots.iter().all(|&slot| slot != 0) }",
  },
  offer(ctx) {
    const name = ctx.tokenAtCursor("any", "all");
    const call = name?.parent.parent;
    if (!name || call?.kind !== "MethodCallExpr") return undefined;
    const closure = call.argList?.args[0];
    const body = closure?.kind === "ClosureExpr" ? closure.body : undefined;
    const test = body?.kind === "BlockExpr" ? body.tailExpr : body;
    if (!body || !test || stdMethodOwner(ctx, call) !== "Iterator" || effectsAt(ctx, body)?.exits.length !== 0)
      return undefined;
    return {
      label: `Apply De Morgan's law to \`Iterator::${name.text}\``,
      target: name,
      edit(builder) {
        const flipped = lifted(call, [
          { range: name, with: name.text === "any" ? "all" : "any" },
          { range: test, with: fitted(negated(ctx, test), test).indented(indentationAt(ctx.text, test.start)) },
        ]);
        const negation = negationOf(call);
        replaceKeepingComments(
          ctx,
          builder,
          negation ?? call,
          fitted(negation ? flipped : rust`!${flipped}`, negation ?? call),
        );
      },
    };
  },
});
