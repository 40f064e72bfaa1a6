/** Expands a call of a procedural macro through a server that someone else talks to. */
import type { TextRange } from "../../base/text";
import type { CfgSet } from "../../inputs/cfg";
import type { FlatTree, ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { type Expansion, synthesised } from "../expansion";
import { From } from "../output";
import { lex } from "../tokens/lexer";
import { decode } from "./decode";
import { Encoder } from "./encode";
import { Span } from "./flat-tree";
import { findRepairs } from "./repair";

export interface ProcMacroCall {
  readonly kind: "derive" | "attribute" | "function";
  /** The item with its attributes, or a function-like call's token tree with its delimiters. */
  readonly input: string;
  /** An attribute macro's arguments, with their delimiters. */
  readonly attribute?: string;
  /** What the macro must not see of the input: whole attributes, or single entries of a `cfg_attr`. */
  readonly omit: readonly TextRange[];
  readonly cfg: CfgSet;
}

export type CallProcMacro = (
  body: FlatTree,
  attributes: FlatTree | null,
  spans: ProcMacroRequest["spans"],
) => ProcMacroReply;

const SPANS = { def_site: Span.DefSite, call_site: Span.CallSite, mixed_site: Span.MixedSite };

export function expandProcMacro(call: CallProcMacro, { kind, input, attribute, omit, cfg }: ProcMacroCall): Expansion {
  const tokens = lex(input);
  // A function-like macro defines its own syntax, so nothing in its input is known to be a mistake.
  const encoder = new Encoder(tokens, From.Input, cfg, omit, kind === "function" ? undefined : findRepairs(tokens));
  const body = (kind === "function" ? encoder.range(tokens.inside(0)) : encoder.item(kind === "derive")).finish();
  const attributeTokens = kind === "attribute" ? lex(attribute ?? "()") : undefined;
  const attributes = attributeTokens
    ? new Encoder(attributeTokens, From.Attribute, cfg).range(attributeTokens.inside(0)).finish()
    : null;

  const reply = call(body, attributes, SPANS);
  if ("tree" in reply) return decode(reply.tree, [tokens, attributeTokens]);
  return synthesised("", reply.error || "the proc macro panicked");
}
