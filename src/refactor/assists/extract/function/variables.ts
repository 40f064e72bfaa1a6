/** The variables that go into the new function, and those that come out of it. */
import { addTo } from "../../../../base/collections";
import { encloses } from "../../../../base/text";
import { type BindingUse, bindingUses, changesPlace, effectsOf, isLiveAfter } from "../../../../flow";
import type { BindingId, ExprId } from "../../../../names";
import { nearestWrittenSpan, writtenSpan } from "../../../../semantics";
import { isKeyword } from "../../../../syntax";
import { type TyId, isMutableRef, refTy, tyData } from "../../../../types";
import { isDeclaredBare } from "../../common/bindings";
import { freshName } from "../../common/fresh-name";
import { type BodyTree, type ExprSpot, hasNoticeableDrop, spotsOf } from "../../common/motion";
import type { Extracted } from "./region";

export interface Input {
  readonly binding: BindingId;
  readonly name: string;
  /** The variable, or one of its fields. */
  readonly argument: string;
  readonly isField: boolean;
  /** Of the place; a `&mut` that is only read through has become a `&`. */
  readonly type: TyId;
  readonly spots: readonly ExprSpot[];
  readonly isChanged: boolean;
  readonly isMoved: boolean;
  readonly isCaptured: boolean;

  passing: "value" | "&" | "&mut ";
}

export interface Output {
  readonly binding: BindingId;
  readonly name: string;
  readonly type: TyId;
  readonly isMutable: boolean;
  /** It is declared before the code, which gives it its value. */
  readonly isAssigned: boolean;
}

export interface Variables {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** Declared before the code, and without a value until then. */
  readonly uninitialised: readonly BindingId[];
}

export function spelling(tree: BodyTree, binding: BindingId): string {
  const pat = tree.body.bindings[binding].patterns[0];
  const span = writtenSpan(tree.db, tree.code.map.bindingNames.get(pat) ?? tree.code.map.pats[pat]);
  const { name } = tree.body.bindings[binding];
  return span && span.end - span.start === name.length + 2 && name !== "self" ? `r#${name}` : name;
}

/** What a `&mut` inside a variable points to can be changed even where the variable itself cannot. */
function canLendMutably(tree: BodyTree, binding: BindingId): boolean {
  return tree.body.bindings[binding].mode === "mut" || tyData(tree.types.bindingTypes[binding]).kind === "ref";
}

function inputFor(
  code: Extracted,
  binding: BindingId,
  name: string,
  argument: string,
  uses: readonly BindingUse[],
): Input | undefined {
  const { tree, parts, exprs } = code;
  const spots = spotsOf(tree, uses);
  if (!spots || !spots.every(({ range }) => encloses(code.range, range))) return undefined;
  const declared = tree.types.exprTypes[uses[0].expr];
  const isCaptured = uses.some(({ capture }) => capture?.mode === "value" && exprs.has(capture.closure));
  const isMoved = !tree.isCopy(declared) && (isCaptured || uses.some(({ kind }) => kind === "move"));
  const isChanged = uses.some((use) => changesPlace(use) && !use.throughPointer);
  const { kind, args } = tyData(declared);
  const isOnlyRead =
    isMutableRef(declared) && !isMoved && uses.every((use) => use.throughPointer && !changesPlace(use));
  const isField = argument !== spelling(tree, binding);
  const isNeededLater = isField || isLiveAfter(tree.db, tree.code.owner, binding, parts);
  let passing: Input["passing"] = "value";
  if (isMoved || isCaptured) passing = "value";
  else if (isChanged) passing = isNeededLater || !tree.isCopy(declared) ? "&mut " : "value";
  else if (!tree.isCopy(declared) && kind !== "ref") passing = uses.some(changesPlace) ? "&mut " : "&";
  if (passing === "&mut " && !isChanged && !canLendMutably(tree, binding)) return undefined;
  const type = isOnlyRead ? refTy(args[0]) : declared;

  return { binding, name, argument, isField, type, spots, isChanged, isMoved, isCaptured, passing };
}

/** The uses of each field, if the code never takes the variable as a whole. */
function usesByField(tree: BodyTree, uses: readonly BindingUse[]): Map<string, BindingUse[]> | undefined {
  const fields = new Map<string, BindingUse[]>();
  for (const use of uses) {
    const id = tree.parent(use.expr) as ExprId;
    const parent = tree.expr(id);
    if (parent?.kind !== "field") return undefined;
    addTo(fields, parent.name, { ...tree.use(id), expr: id, capture: use.capture });
  }
  return fields;
}

function outputOf({ tree, exprs }: Extracted, binding: BindingId, isAssigned: boolean): Output {
  const later = bindingUses(tree.db, tree.code.owner, binding).filter(({ expr }) => !exprs.has(expr));
  const isMutable =
    tree.body.bindings[binding].mode === "mut" && later.some((use) => changesPlace(use) && !use.throughPointer);
  return { binding, name: spelling(tree, binding), type: tree.types.bindingTypes[binding], isMutable, isAssigned };
}

/** The variables of the code's own `let`s that are used later, or must be dropped later. */
function declaredOutputs(code: Extracted): BindingId[] {
  const { tree, parts, exprs } = code;
  const {
    db,
    code: { owner, map },
  } = tree;
  const lets = parts.flatMap((part) =>
    typeof part !== "number" && part.kind === "let" ? [{ kind: part.kind, pat: part.pat }] : [],
  );
  return [...effectsOf(db, owner, lets).declares].filter((binding) => {
    const uses = bindingUses(db, owner, binding);
    if (uses.some(({ expr }) => !exprs.has(expr))) return true;
    const pat = map.pats[tree.body.bindings[binding].patterns[0]];
    const isHidden = !writtenSpan(db, pat) && nearestWrittenSpan(db, pat) !== undefined;
    const isKept = !code.endsBlock && !isHidden && !uses.some(({ kind }) => kind === "move");
    return isKept && hasNoticeableDrop(db, tree.types.bindingTypes[binding]);
  });
}

/**
 * `fields` passes a variable of which only fields are used field by field. `handBack` passes what would be lent by
 * value, and returns it.
 */
export type Strategy = "lend" | "fields" | "handBack";

export function variablesOf(code: Extracted, strategy: Strategy): Variables | undefined {
  const { tree, parts, exprs } = code;
  const {
    db,
    code: { owner },
  } = tree;
  const inputs: (Input | undefined)[] = [];
  const outputs = declaredOutputs(code).map((binding) => outputOf(code, binding, false));
  const uninitialised: BindingId[] = [];
  if (outputs.some(({ binding }) => isDeclaredBare(tree.body, binding))) return undefined;
  const isTaken = (name: string): boolean =>
    isKeyword(name, 2024) ||
    tree.body.bindings.some((each) => each.name === name) ||
    inputs.some((each) => each?.name === name);
  for (const binding of effectsOf(db, owner, parts).uses) {
    const all = bindingUses(db, owner, binding);
    const uses = all.filter(({ expr }) => exprs.has(expr));
    const name = spelling(tree, binding);
    const isLive = (): boolean => isLiveAfter(db, owner, binding, parts);
    if (isDeclaredBare(tree.body, binding) && uses[0].kind === "write" && !uses[0].partial && !uses[0].throughPointer) {
      const isSetElsewhere = all.some((use) => use.kind === "write" && !exprs.has(use.expr));
      if (isSetElsewhere && tree.body.bindings[binding].mode === "mut") return undefined;
      uninitialised.push(binding);
      if (isLive()) outputs.push(outputOf(code, binding, true));
      continue;
    }
    const movesPart = uses.some((use) => use.kind === "move" && use.partial) && all.length > uses.length;
    const changesPointee = !canLendMutably(tree, binding) && uses.some(changesPlace);
    const fields = strategy === "fields" || movesPart || changesPointee ? usesByField(tree, uses) : undefined;
    for (const [field, own] of fields ?? []) {
      const input = inputFor(
        code,
        binding,
        freshName(/^\d/.test(field) ? `${name}_${field}` : field, isTaken),
        `${name}.${field}`,
        own,
      );
      inputs.push(input?.isMoved && input.isChanged ? undefined : input);
    }
    if (fields) continue;
    const input = inputFor(code, binding, name, name, uses);
    inputs.push(input);
    if (input && strategy === "handBack" && input.passing !== "value" && tree.body.bindings[binding].mode === "mut") {
      input.passing = "value";
      outputs.push(outputOf(code, binding, true));
    }
    if (input?.isMoved && isLive()) {
      if (!input.isChanged) return undefined;
      outputs.push(outputOf(code, binding, true));
    }
  }

  const isShadowed = new Set(outputs.map(({ name }) => name)).size < outputs.length;
  if (isShadowed || !inputs.every((input) => input !== undefined)) return undefined;
  return { inputs: inputs.toSorted((a, b) => a.binding - b.binding), outputs, uninitialised };
}
