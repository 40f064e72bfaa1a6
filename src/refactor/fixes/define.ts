/** A quick fix is an assist that starts from a diagnostic under the cursor. */
import { uniqueBy } from "../../base/collections";
import { meetsAny } from "../../base/text";
import type * as ast from "../../syntax";
import type { AssistContext } from "../assists/context";
import type { Assist, Offer } from "../assists/define";
import { type Fault, examine } from "../../checks";
import type { DiagnosticId } from "../../checks/catalogue";

export type FixOffer = Omit<Offer, "target">;

export interface Fix extends Omit<Assist, "kind" | "offer"> {
  /** The diagnostics that it mends; any, if absent. */
  readonly mends?: readonly DiagnosticId[];
  /** `node` is the smallest in the file that holds the diagnostic's range. */
  offer(ctx: AssistContext, fault: Fault, node: ast.SyntaxNode): FixOffer | readonly FixOffer[] | undefined;
}

const known = new WeakMap<AssistContext, readonly Fault[]>();

function faultsAt(ctx: AssistContext): readonly Fault[] {
  let faults = known.get(ctx);
  if (!faults) {
    const { sema, file, range, options } = ctx;
    if (options.settings["diagnostics.enable"] === false) return [];
    const disabled = options.settings["diagnostics.disabled"] as readonly string[] | undefined;
    const styleLints = options.settings["diagnostics.styleLints.enable"] === true;
    faults = examine(sema, file, { disabled, styleLints }, [range]).faults.filter((fault) => meetsAny(fault, [range]));
    known.set(ctx, faults);
  }
  return faults;
}

/** Mending one error often uncovers the next, so by default the result only has to parse. */
export function defineFix({ mends, offer, ...rest }: Fix): Assist {
  return {
    check: "syntax",
    ...rest,
    kind: "quickfix",
    offer(ctx) {
      const offers = faultsAt(ctx).flatMap((fault) => {
        if (mends && !mends.includes(fault.id)) return [];
        const target = { start: fault.start, end: fault.end };
        return [offer(ctx, fault, ctx.root.node.covering(fault)) ?? []].flat().map((each) => ({ ...each, target }));
      });
      // An action is found again by its label.
      return uniqueBy(offers, ({ label }) => label);
    },
  };
}
