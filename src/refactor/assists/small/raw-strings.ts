import { type Literal, literalValue, parseLiteral, quoteString } from "../../../macros";
import { isStringToken } from "../../../syntax";
import type { AssistContext } from "../context";
import { type Offer, defineAssist } from "../define";

/** Offers to write the string at the cursor, between its `b` or `c` and its suffix, as `spell` says. */
function respell(
  ctx: AssistContext,
  label: string,
  spell: (literal: Literal) => string | undefined,
): Offer | undefined {
  const token = ctx.root.node
    .tokensAt(ctx.range.start)
    .find((token) => isStringToken(token) && ctx.range.end <= token.end);
  const literal = token && parseLiteral(token.text);
  const isClosed = literal && token.text.length > literal.bodyStart + literal.body.length;
  const text = isClosed ? spell(literal) : undefined;
  if (!token || !literal || text === undefined) return undefined;
  const prefix = literal.kind === "string" ? "" : token.text[0];
  return { label, target: token, edit: (builder) => builder.replace(token, prefix + text + literal.suffix) };
}

function hashesNeeded(value: string): number {
  return (value.match(/"#*/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

const MAX_HASHES = 255;

function raw(value: string, hashes: number): string | undefined {
  const fence = "#".repeat(hashes);
  return hashes > MAX_HASHES ? undefined : `r${fence}"${value}"${fence}`;
}

export const makeRawString = defineAssist({
  id: "make_raw_string",
  kind: "refactor.rewrite",
  doc: "Writes a string as a raw one with the same value, unless that has characters which only an escape can show.",
  example: { before: 'const QUOTE: &str = $0"say \\"hi\\"";', after: 'const QUOTE: &str = r#"say "hi""#;' },
  check: "syntax",
  offer: (ctx) =>
    respell(ctx, "Rewrite as raw string", (literal) => {
      const value = literalValue(literal);
      const hasHighByte = literal.kind !== "string" && /\\x[89a-f]/i.test(literal.body);
      if (literal.hashes !== undefined || hasHighByte || /(?![\n\t])[\p{Cc}\p{Cf}]/u.test(value)) return undefined;
      return raw(value, hashesNeeded(value));
    }),
});

export const makeUsualString = defineAssist({
  id: "make_usual_string",
  kind: "refactor.rewrite",
  doc: "Writes a raw string as a plain one with the same value.",
  example: { before: 'const QUOTE: &str = $0r#"say "hi""#;', after: 'const QUOTE: &str = "say \\"hi\\"";' },
  check: "syntax",
  offer: (ctx) =>
    respell(ctx, "Rewrite as regular string", ({ hashes, body }) =>
      hashes === undefined ? undefined : quoteString(body),
    ),
});

export const addHash = defineAssist({
  id: "add_hash",
  kind: "refactor",
  doc: "Adds a `#` to each side of a raw string.",
  example: { before: 'const NAME: &str = $0r"hi";', after: 'const NAME: &str = r#"hi"#;' },
  check: "syntax",
  offer: (ctx) =>
    respell(ctx, "Add #", ({ hashes, body }) => (hashes === undefined ? undefined : raw(body, hashes + 1))),
});

export const removeHash = defineAssist({
  id: "remove_hash",
  kind: "refactor.rewrite",
  doc: "Removes a `#` from each side of a raw string that does not need it.",
  example: { before: 'const NAME: &str = $0r#"hi"#;', after: 'const NAME: &str = r"hi";' },
  check: "syntax",
  offer: (ctx) =>
    respell(ctx, "Remove #", ({ hashes = 0, body }) =>
      hashes > hashesNeeded(body) ? raw(body, hashes - 1) : undefined,
    ),
});
