import { encloses } from "../../../base/text";
import type * as ast from "../../../syntax";
import { anonymousLifetimes, genericNamesAround } from "../common/motion";
import { defineAssist } from "../define";
import { freshLifetime } from "../common/fresh-name";
import { addGenericParam } from "./support/generic-lists";

/** The anonymous lifetimes of the signature that elision makes one with `chosen`. */
function tiedInSignature(fn: ast.Fn, chosen: ast.SyntaxElement): ast.SyntaxElement[] | undefined {
  const inputs = anonymousLifetimes(fn.paramList);
  const outputs = anonymousLifetimes(fn.retType);
  const receiver = fn.paramList?.selfParam;
  const candidates = receiver?.text.includes("&") ? anonymousLifetimes(receiver) : inputs;
  const source = candidates.length === 1 ? candidates[0] : undefined;
  const isChosen = ({ start }: ast.SyntaxElement): boolean => start === chosen.start;
  if (source && [source, ...outputs].some(isChosen)) return [source, ...outputs];
  return inputs.some(isChosen) ? [chosen] : undefined;
}

function tiedInHeader(impl: ast.Impl, chosen: ast.SyntaxElement): ast.SyntaxElement[] | undefined {
  const header = [...anonymousLifetimes(impl.trait), ...anonymousLifetimes(impl.selfType)];
  return header.some(({ start }) => start === chosen.start) ? [chosen] : undefined;
}

export const introduceNamedLifetime = defineAssist({
  id: "introduce_named_lifetime",
  kind: "refactor",
  doc: "Names the lifetime of a `'_` or `&` in a signature or an impl's header, along with those that elision ties to it.",
  example: {
    before: "struct Words<'t>(&'t str);\nfn words(text: &str) -> Words<'_$0> { Words(text) }",
    after: "struct Words<'t>(&'t str);\nfn words<'a>(text: &'a str) -> Words<'a> { Words(text) }",
  },
  offer(ctx) {
    const token = ctx.tokenAtCursor("'_", "&");
    const owner = token?.parent.closest("Fn", "Impl");
    if (!token || !owner || (owner.kind === "Fn" && owner.body && encloses(owner.body, token))) return undefined;
    const tied = owner.kind === "Fn" ? tiedInSignature(owner, token) : tiedInHeader(owner, token);
    if (!tied) return undefined;
    return {
      label: "Introduce named lifetime",
      target: token,
      edit(builder) {
        const outer = owner.kind === "Fn" ? genericNamesAround(owner) : [];
        const taken = new Set([...(owner.text.match(/'\w+/g) ?? []), ...outer]);
        const name = freshLifetime((candidate) => taken.has(candidate));
        addGenericParam(builder, owner, name, true);
        for (const place of tied) builder.replace(place, place.text === "&" ? `&${name} ` : name);
      },
    };
  },
});
