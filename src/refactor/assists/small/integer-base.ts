import { integerValue, parseLiteral } from "../../../macros";
import { type Offer, defineAssist } from "../define";

const BASES = [
  { radix: 2, prefix: "0b" },
  { radix: 8, prefix: "0o" },
  { radix: 10, prefix: "" },
  { radix: 16, prefix: "0x" },
];

export const convertIntegerLiteral = defineAssist({
  id: "convert_integer_literal",
  kind: "refactor.rewrite",
  doc: "Writes an integer in another base.",
  example: { before: "const MASK: u8 = $0255u8;", after: "const MASK: u8 = 0xFFu8;", label: "Convert 255u8 to 0xFFu8" },
  check: "syntax",
  offer(ctx) {
    const token = ctx.root.node
      .tokensAt(ctx.range.start)
      .find(({ kind, end }) => kind === "int" && ctx.range.end <= end);
    if (!token) return undefined;
    // The index of a tuple's field is always decimal.
    const inMacro = token.parent.kind === "TokenTree" && token.previousNonTrivia?.text !== ".";
    const value = inMacro || token.parent.kind === "Literal" ? integerValue(token.text) : undefined;
    if (value === undefined) return undefined;
    const current = /^0[box]/.exec(token.text)?.[0] ?? "";
    return BASES.filter(({ prefix }) => prefix !== current).map(({ radix, prefix }): Offer => {
      const text = prefix + value.toString(radix).toUpperCase() + (parseLiteral(token.text)?.suffix ?? "");
      return {
        label: `Convert ${token.text} to ${text}`,
        group: "Convert integer base",
        target: token,
        edit: (builder) => builder.replace(token, text),
      };
    });
  },
});
