/** Decides what the new function takes and gives, and where it goes. */
import { type TyId, UNIT } from "../../../../types";
import type { AssistContext } from "../../context";
import * as motion from "../../common/motion";
import { type Exits, exitsOf } from "./exits";
import { type Home, homeFor } from "./home";
import type { Extracted } from "./region";
import { resultsOf } from "./results";
import { type Signature, signatureFor } from "./signature";
import { type Input, type Strategy, type Variables, variablesOf } from "./variables";

export interface Plan extends Variables {
  readonly code: Extracted;
  readonly exits: Exits;
  readonly home: Home;
  readonly signature: Signature;
  /** The input that stays `self`. */
  readonly receiver: Input | undefined;
}

export function planFor(ctx: AssistContext, code: Extracted, strategy: Strategy): Plan | undefined {
  const variables = variablesOf(code, strategy);
  const exits = variables && exitsOf(code, ctx.text);
  if (!variables || !exits) return undefined;
  const { inputs, outputs } = variables;
  const hasValue = exits.kind === "last" || code.type !== UNIT;
  if (outputs.length > 0 && (hasValue || code.diverges)) return undefined;
  // A variable that is handed back would miss its new value wherever the code is left early.
  const staysInFunction = exits.kind === "reported" && exits.jumps.some(({ keyword }) => keyword !== "return");
  if (staysInFunction && outputs.some(({ isAssigned }) => isAssigned)) return undefined;
  const results = resultsOf(code, outputs, exits);
  const { module } = ctx.scopeAt(code.node);
  const mention = (type: TyId): string =>
    motion.writeType(ctx.db, type, module, { position: "parameter", inner: "'static" }) ?? "";
  const declared = inputs.map(
    ({ binding }) => code.tree.code.patSyntax(code.tree.body.bindings[binding].patterns[0])?.node.parent,
  );
  const annotations = declared.map((holder) =>
    holder?.kind === "Param" || holder?.kind === "LetStmt" ? holder.type?.text : "",
  );
  const mentions = [
    ...[...inputs, ...results].map(({ type }) => mention(type)),
    ...annotations,
    ...inputs.map(({ argument }) => (argument === "self" ? "Self" : "")),
  ];
  const home = homeFor(ctx, code, mentions.join(" "));
  if (!home) return undefined;
  const isMember = home.kind === "sibling" || home.kind === "newImpl";
  const selfParam = home.item.kind === "Fn" ? home.item.paramList?.selfParam : undefined;
  const receiver = inputs.find(
    ({ argument, passing }) =>
      argument === "self" && isMember && (passing === "value" || !(selfParam?.isRef || selfParam?.type)),
  );
  const selfName = home.container?.kind === "Trait" ? home.selfName : "Self";
  const signature = signatureFor(code, inputs, results, {
    module: home.module,
    selfName,
    hasReceiver: receiver !== undefined,
  });
  return signature && { ...variables, code, exits, home, signature, receiver };
}
