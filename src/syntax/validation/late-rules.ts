/**
 * The compiler checks some rules only after `cfg` and attribute macros have had their turn, so
 * `#[cfg(windows)] fn f() { 3px; }` is wrong on Windows alone. The text by itself cannot tell.
 */
import { oncePer } from "../../base/once";
import type { Attr, SyntaxNode } from "../generated/ast";

/** These leave their owner as it is. A test counts as built, since its author means it to be. */
const PLAIN_ATTRS = new Set(
  `doc inline cold allow warn deny forbid expect must_use derive deprecated repr non_exhaustive track_caller no_mangle
  macro_use macro_export test ignore should_panic rustfmt::skip`.split(/\s+/),
);

function mayRewrite({ pathText, isInner }: Attr): boolean {
  return isInner ? pathText === "cfg" || pathText === "cfg_attr" : !PLAIN_ATTRS.has(pathText);
}

const hasRewritingAttr = oncePer(
  ({ attrs, innerAttrs }: SyntaxNode) => attrs.some(mayRewrite) || innerAttrs.some(mayRewrite),
);

/** Whether an attribute on the node, or around it, may remove or replace it. */
export function mayBeRewritten(node: SyntaxNode): boolean {
  return node.ancestors().some(hasRewritingAttr);
}
