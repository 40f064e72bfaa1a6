/** Words a bound that does not hold: the innermost failure first, and the way to it as related information. */
import { isKind } from "../../../base/tags";
import { heldValues } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { type Scope, nameOf, parentOf } from "../../../names";
import * as types from "../../../types";
import {
  type Failure,
  type Predicate,
  type Reason,
  type Subgoal,
  type TyId,
  leafOf,
  subjectOf,
  tyData,
} from "../../../types";
import { type Related, type Report, type Site, counted, quotedType, shortType } from "../../report";
import { mayHaveUnseenProof } from "../../silence/unseen-impls";
import { type Occasion, customMessage } from "./custom-messages";
import { fieldPart } from "../items/parts";
import { clausePart, headPart, implPart } from "./parts";

export type Wording = Omit<Report, "site" | "part">;

/** A longer chain is shown by its two ends. */
const MAX_STEPS_SHOWN = 6;

export function boundsIn({ root, chain }: Failure): Predicate[] {
  return [root, ...chain.map(({ predicate }) => predicate)];
}

export function isCertainFailure(db: Db, scope: Scope, failure: Failure): boolean {
  return !mayHaveUnseenProof(db, scope, boundsIn(failure));
}

/** `Add<u8>`, from `i32: Add<u8>`. */
export function quotedTrait(db: Db, bound: Predicate): string {
  return `\`${types.displayTrait(db, bound, 60)}\``;
}

export function traitNameOf(db: Db, bound: Predicate): string {
  const data = tyData(bound);
  return data.kind === "traitRef" ? nameOf(db, data.def) : "";
}

function callableNoun(ty: TyId): string {
  return tyData(ty).kind === "closure" ? "closure" : "function";
}

/** The innermost failure, in our own words. */
export function plainWords(db: Db, failure: Failure): { code: string; text: string } {
  const { cause } = failure;
  const leaf = leafOf(failure);
  const { args } = tyData(leaf);
  const subject = subjectOf(leaf);
  const [quoted, noun] = [(ty: TyId): string => quotedType(db, ty), callableNoun(subject)];
  switch (cause.kind) {
    case "unimplemented":
      return { code: "E0277", text: `${quoted(subject)} does not implement ${quotedTrait(db, leaf)}` };
    case "differs": {
      const projection = tyData(args[0]);
      const assoc = projection.kind === "projection" ? projection.def : undefined;
      const isResult = assoc !== undefined && types.langNameOf(db, assoc).endsWith("fn_once_output");
      const text = isResult
        ? `expected a ${noun} that returns ${quoted(args[1])}, but this one returns ${quoted(cause.actual)}`
        : `expected the \`${assoc === undefined ? "" : nameOf(db, assoc)}\` of ${quoted(subject)} to be ${quoted(args[1])}, but it is ${quoted(cause.actual)}`;
      return { code: "E0271", text };
    }
    case "arguments": {
      const [wanted, actual] = [tyData(args[1]).args, tyData(cause.actual).args];
      if (wanted.length !== actual.length) {
        const text = `expected a ${noun} that takes ${counted(wanted.length, "argument")}, but this one takes ${actual.length}`;
        const isTuple =
          wanted.length === 1 && tyData(wanted[0]).kind === "tuple" && tyData(wanted[0]).args.length === actual.length;
        if (isTuple) return { code: "E0593", text: `${text}\nthat argument is the tuple ${quoted(wanted[0])}` };
        return { code: "E0593", text };
      }
      const list = (all: readonly TyId[]): string => `\`(${all.map((ty) => shortType(db, ty)).join(", ")})\``;
      return {
        code: "E0631",
        text: `expected a ${noun} that takes ${list(wanted)}, but this one takes ${list(actual)}`,
      };
    }
    case "closureKind": {
      const why = cause.actual === "FnOnce" ? "moves out of" : "changes";
      const wanted = traitNameOf(db, leaf);
      return {
        code: "E0525",
        text: `expected a closure that is \`${wanted}\`, but this one ${why} what it captures, so it is only \`${cause.actual}\``,
      };
    }
  }
}

/** Where a step of the chain is written. `above` is the bound that needs it. */
function relatedToStep(db: Db, above: Predicate, { predicate, via }: Subgoal): Related[] {
  const [holder, part] = [subjectOf(above), subjectOf(predicate)];
  if (via.kind === "impl") {
    const message = `${quotedType(db, above)} needs ${quotedType(db, predicate)}`;
    return [{ at: via.impl, part: implPart, message }];
  }
  if (via.kind === "field") {
    const message = `${quotedType(db, holder)} holds ${quotedType(db, part)} here`;
    return [{ at: via.owner, part: fieldPart(db, via.owner, via.index, "type"), message }];
  }
  const data = tyData(holder);
  const held = via.kind === "held" ? heldValues(db, holder)?.[via.index] : undefined;
  if (!held || !isKind(data, "closure", "asyncBlock")) return [];
  const value = { at: { owner: data.def, at: held.at }, part: headPart };
  if (!held.across) return [{ ...value, message: `${quotedType(db, part)} is captured here` }];
  return [
    { ...value, message: `this is ${quotedType(db, part)}` },
    {
      at: { owner: data.def, at: held.across },
      part: (node) => node.lastToken,
      message: "it is still held at this `.await`",
    },
  ];
}

/** Innermost first, and last the bound's declaration. */
export function relatedToFailure(db: Db, failure: Failure, reason: Reason): Related[] {
  const bounds = boundsIn(failure);
  const steps = failure.chain.map((step, at) => relatedToStep(db, bounds[at], step)).filter((each) => each.length > 0);
  // What a future holds is the way to the user's own code, however deep it lies.
  const shown = steps.filter(
    (each, at) => each.length > 1 || at < MAX_STEPS_SHOWN / 2 || at >= steps.length - MAX_STEPS_SHOWN / 2,
  );
  const related = shown.reverse().flat();
  if (reason.kind !== "clause") return related;
  const { def, clause } = reason;
  const subject = tyData(subjectOf(clause));
  const isOfArgument =
    subject.kind === "param" &&
    types.genericsOf(db, subject.def).params[subject.index].kind === "impl" &&
    tyData(clause).kind === "traitRef";
  const wanted = isOfArgument ? `${quotedTrait(db, clause)} of its argument` : quotedType(db, clause);
  const declarer = types.declarerOf(db, def, clause);
  const name = nameOf(db, def) || nameOf(db, parentOf(db, def) ?? def);
  return [...related, { at: declarer, part: clausePart(db, clause), message: `\`${name}\` needs ${wanted}` }];
}

/** For a future that lacks an auto trait because of a value in it. */
function futureWords(db: Db, failure: Failure): string | undefined {
  const bounds = boundsIn(failure);
  const at = failure.chain.findLastIndex(
    ({ via }, index) => via.kind === "held" && tyData(subjectOf(bounds[index])).kind === "asyncBlock",
  );
  const via = failure.chain[at]?.via;
  if (via?.kind !== "held") return undefined;
  const held = heldValues(db, subjectOf(bounds[at]))?.[via.index];
  // The argument of an `async fn` is reported like any other part of a type.
  if (held && !held.across && "pat" in held.at) return undefined;
  const value = quotedType(db, subjectOf(bounds[at + 1]));
  const how = held?.across ? `holds ${value} across an \`.await\`` : `captures ${value}`;
  return `this future is not ${quotedTrait(db, bounds[at])}: it ${how}`;
}

interface Explanation {
  readonly lines: readonly (string | undefined)[];
  /** What else the trait's author has to say. */
  readonly notes?: readonly string[];
}

/** `plain` is the innermost failure in our own words. */
function explanationOf(db: Db, failure: Failure, occasion: Occasion, plain: string): Explanation {
  const { reason } = occasion;
  const { chain, cause } = failure;
  const bounds = boundsIn(failure);
  if (reason.kind === "result" && chain.length > 0 && traitNameOf(db, bounds[1]) === "From") {
    const [to, from] = tyData(bounds[1]).args;
    return { lines: [`\`?\` cannot convert the error ${quotedType(db, from)} to ${quotedType(db, to)}`, plain] };
  }
  const own = cause.kind === "unimplemented" ? customMessage(db, leafOf(failure), occasion) : undefined;
  // A library's words for its own trait say more than std's for what that trait needs.
  const outer = bounds
    .slice(0, -1)
    .map((bound) => customMessage(db, bound, occasion))
    .findLast((each) => each?.message && !each.isStandard);
  if (outer && (!own?.message || own.isStandard)) {
    return { lines: [outer.message, plain], notes: [...(outer.label ? [outer.label] : []), ...outer.notes] };
  }
  const first = own?.message ?? plain;
  // Std's "can't compare `Key` with `Key`" leaves the reader to guess the trait.
  const namesTrait = first === plain || first.toLowerCase().includes(traitNameOf(db, leafOf(failure)).toLowerCase());
  const second =
    own?.label && own.label !== first
      ? own.label
      : (contextOf(db, failure, reason) ?? (namesTrait ? undefined : plain));
  return { lines: [first, second], notes: own?.notes };
}

/** What the innermost bound has to do with the code. */
function contextOf(db: Db, { root, chain }: Failure, reason: Reason): string | undefined {
  const [first] = chain;
  if (!first || (chain.length === 1 && isKind(reason, "for", "await"))) return undefined;
  return first.via.kind === "held" && tyData(subjectOf(root)).kind === "closure"
    ? `this closure must be ${quotedTrait(db, root)}, but captures ${quotedType(db, subjectOf(first.predicate))}`
    : `needed for ${quotedType(db, root)}`;
}

export function wordFailure(db: Db, site: Site, failure: Failure, reason: Reason, within = "a function"): Wording {
  const { code, text } = plainWords(db, failure);
  const related = relatedToFailure(db, failure, reason);
  const clues = { unmet: { failure, reason }, actual: subjectOf(failure.root) };
  const ofFuture = futureWords(db, failure);
  if (ofFuture !== undefined) {
    const isOwnFault = failure.chain.at(-1)?.via.kind === "held";
    return { id: "future-not-send", message: isOwnFault ? ofFuture : `${ofFuture}\n${text}`, related, ...clues };
  }
  const { lines, notes = [] } = explanationOf(db, failure, { reason, within }, text);
  return {
    id: isKind(failure.cause, "arguments", "closureKind") ? "closure-mismatch" : "unmet-bound",
    code,
    message: lines.filter(Boolean).join("\n"),
    related: [...notes.map((message) => ({ at: site, part: headPart, message })), ...related],
    ...clues,
  };
}
