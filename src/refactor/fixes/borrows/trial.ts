/**
 * Tries a fix out before it is offered. Which change satisfies the borrow checker is hard to foresee and easy to test,
 * so these fixes propose a few, and the checker chooses.
 */
import { isKind } from "../../../base/tags";
import { type FilePath, type TextRange, encloses } from "../../../base/text";
import { Semantics } from "../../../semantics";
import * as ast from "../../../syntax";
import { wordsIn } from "../../assists/common/fresh-name";
import type { AssistContext } from "../../assists/context";
import type { Assist } from "../../assists/define";
import { EditBuilder, Refusal, type Substitution, insertion } from "../../edit";
import { newFault, semanticFaults, syntaxFaults } from "../../edit/check/faults";
import { Rewrite } from "../../edit/rewrite";
import { type Fault, examine } from "../../../checks";
import { type Fix, type FixOffer, defineFix } from "../define";
import { placeForMut } from "../keywords";

/** Ways to do one thing, the best first. The first that passes is offered. */
export type Alternatives = readonly FixOffer[];

interface TriedFix extends Omit<Fix, "offer" | "check"> {
  /** Their edits stay in the file. */
  propose(ctx: AssistContext, fault: Fault, node: ast.SyntaxNode): readonly Alternatives[];
}

/** For each fix in one request. A selection may hold any number of errors. */
const MAX_TRIALS = 16;

const WHOLE_FILE: readonly TextRange[] = [{ start: 0, end: Infinity }];

/** Where the file may call a function. Under another name, or through a macro, that is anywhere. */
function callersOf(root: ast.Root, name: string): readonly TextRange[] {
  const mentions: TextRange[] = [];
  for (let at = root.source.indexOf(name); at >= 0; at = root.source.indexOf(name, at + name.length)) {
    const token = root.tokenAt(at, "right");
    if (!token || token.isTrivia || !wordsIn(token.text).has(name)) continue;
    if (token.parent.closest("MacroRules", "MacroDef") || token.parent.closest("UseTree")?.rename) return WHOLE_FILE;
    mentions.push(token);
  }
  return mentions;
}

/** The code whose errors these edits can change. */
function reachOf(root: ast.Root, edits: readonly TextRange[]): TextRange[] {
  return edits.flatMap((edit) => {
    const functions = root
      .covering(edit)
      .ancestors()
      .filter((node) => node.kind === "Fn");
    const outermost = functions.at(-1);
    if (!outermost?.name) return WHOLE_FILE;
    return isInBody(outermost, edit) ? outermost : [outermost, ...callersOf(root, outermost.name.ident)];
  });
}

function isInBody({ body }: ast.Fn, edit: TextRange): boolean {
  return body !== undefined && encloses({ start: body.start + 1, end: body.end - 1 }, edit);
}

/** A trait and its impls have to agree, and the others may be anywhere. */
function changesTraitMember(root: ast.Root, edit: TextRange): boolean {
  const item = root.covering(edit).closest((node): node is ast.Item => ast.isItem(node) && node.kind !== "MacroCall");
  const holder = item?.parent?.parent;
  const isOfTrait = isKind(holder, "Trait") || (holder?.kind === "Impl" && holder.trait !== undefined);
  return isOfTrait && !(item?.kind === "Fn" && isInBody(item, edit));
}

function errorsIn(sema: Semantics, file: FilePath, ranges: readonly TextRange[]): Fault[] {
  return examine(sema, file, {}, ranges).faults.filter(({ severity }) => severity === "error");
}

const strictFaults = (sema: Semantics, file: FilePath, ranges: readonly TextRange[]): string[] => [
  ...syntaxFaults(sema, file),
  ...semanticFaults(sema, file, ranges),
];

/** The edit of the old text that mends a new error, if that is only a `mut` or a `<'_>` that the fix now needs. */
function sequelTo(sema: Semantics, rewrite: Rewrite, { code, end, finding }: Fault): Substitution | undefined {
  const { file, report } = finding;
  if (code === "E0726") {
    const origin = rewrite.originOf({ file, offset: end - 1 });
    const isGeneric = rewrite.texts.get(file)?.[end] === "<";
    return origin && (isGeneric ? insertion(origin.offset + 2, "'_, ") : insertion(origin.offset + 1, "<'_>"));
  }
  const place = report.id === "need-mut" ? placeForMut(sema, report) : undefined;
  const origin = place?.file === file ? rewrite.originOf({ file, offset: place.start }) : undefined;
  return origin && insertion(origin.offset, "mut ");
}

/** Undefined if it fails. Otherwise the sequels that it still needs, which may be none. */
function attempt(ctx: AssistContext, mended: Fault, offer: FixOffer): Substitution[] | undefined {
  const { db, file, sema, root } = ctx;
  const builder = new EditBuilder(db, file);
  offer.edit(builder);
  const rewrite = new Rewrite(db, builder);
  if (rewrite.replaced.length === 0 || rewrite.replaced.some((edit) => changesTraitMember(root.node, edit)))
    return undefined;
  const reach = reachOf(root.node, rewrite.replaced);
  const keyOf = (code: string, offset: number | undefined): string => `${code} ${offset}`;
  const tolerated = new Set(errorsIn(sema, file, reach).map(({ code, start }) => keyOf(code, start)));
  tolerated.delete(keyOf(mended.code, mended.start));

  const after = db.speculateText(rewrite.texts, () => {
    const speculative = new Semantics(db);
    const newRoot = speculative.file(file);
    const ranges = newRoot ? reachOf(newRoot.node, rewrite.inserted) : WHOLE_FILE;
    const sequels = errorsIn(speculative, file, ranges)
      .filter(({ code, start }) => !tolerated.has(keyOf(code, rewrite.originOf({ file, offset: start })?.offset)))
      .map((error) => sequelTo(speculative, rewrite, error));
    // The diagnostics fall silent when in doubt, so an error could also have been hidden rather than mended.
    return { sequels, faults: sequels.length > 0 ? [] : strictFaults(speculative, file, ranges) };
  });
  if (after.faults.length > 0 && newFault(strictFaults(sema, file, reach), after.faults)) return undefined;
  return after.sequels.every((sequel) => sequel !== undefined) ? after.sequels : undefined;
}

/** The offer with its sequels, if the error is then gone and there is no new one. */
function passing(ctx: AssistContext, mended: Fault, offer: FixOffer): FixOffer | undefined {
  try {
    const sequels = attempt(ctx, mended, offer);
    if (!sequels?.length) return sequels && offer;
    const whole: FixOffer = {
      ...offer,
      edit(builder) {
        builder.substitute(sequels);
        offer.edit(builder);
      },
    };
    return attempt(ctx, mended, whole)?.length === 0 ? whole : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function defineTriedFix({ propose, ...rest }: TriedFix): Assist {
  const trials = new WeakMap<AssistContext, number>();
  const firstPassing = (ctx: AssistContext, fault: Fault, alternatives: Alternatives): FixOffer | [] => {
    for (const offer of alternatives) {
      const spent = trials.get(ctx) ?? 0;
      if (spent === MAX_TRIALS) break;
      trials.set(ctx, spent + 1);
      const passed = passing(ctx, fault, offer);
      if (passed) return passed;
    }
    return [];
  };
  return defineFix({
    ...rest,
    offer: (ctx, fault, node) =>
      trials.get(ctx) === MAX_TRIALS
        ? []
        : propose(ctx, fault, node).flatMap((alternatives) => firstPassing(ctx, fault, alternatives)),
  });
}

/** An offer that is nothing but these edits. */
export function substituting(label: string, ...edits: readonly Substitution[]): FixOffer {
  return { label, edit: (builder) => builder.substitute(edits) };
}
