/** Spells out the lifetimes that the elision rules supply. */
import type * as ast from "../../syntax";
import type { Hints } from "./hint";

/** A place in a signature that has a lifetime. */
interface Slot {
  readonly node: ast.RefType | ast.SelfParam | ast.Lifetime;
  /** Undefined where it is elided or `'_`. */
  readonly name: string | undefined;
}

function slotOf(node: Slot["node"]): Slot {
  const name = (node.kind === "Lifetime" ? node : node.lifetime)?.text;
  return { node, name: name === "'_" ? undefined : name };
}

function slotsIn(type: ast.Type | undefined): Slot[] {
  const slots: Slot[] = [];
  type?.walk((node) => {
    if (node.kind === "RefType" || (node.kind === "Lifetime" && node.parent?.kind === "LifetimeArg"))
      slots.push(slotOf(node));
    // Function types have elision scopes of their own.
    return !["FnPtrType", "ParenthesizedArgList", "RetType", "MacroType"].includes(node.kind);
  });
  return slots;
}

function fill(hints: Hints, { node }: Slot, name: string): void {
  const range = hints.written(node);
  if (!range) return;
  const placeholder = node.kind === "Lifetime" ? node : node.lifetime;
  if (placeholder) hints.text(range.start + placeholder.end - node.start, name, "left");
  else hints.text(range.start + 1, name, "right");
}

export function hintElidedLifetimes(hints: Hints, fn: ast.Fn): void {
  const { lifetimes, lifetimesUseParameterNames } = hints.options;
  const fnName = lifetimes !== "never" && fn.name && hints.written(fn.name);
  if (!fnName) return;
  const declared = fn
    .ancestors()
    .flatMap((at) => ("genericParamList" in at ? (at.genericParamList?.params ?? []) : []));
  const taken = new Set(declared.map((param) => param.kind === "LifetimeParam" && param.lifetime?.text));
  const invented = new Map<Slot, string>();
  let counter = 0;
  const nameSlots = (slots: Slot[], parameter: string | undefined): string[] =>
    slots.map((slot) => {
      if (slot.name !== undefined) return slot.name;
      const borrowed = lifetimesUseParameterNames && parameter !== undefined && !taken.has(`'${parameter}`);
      const name = borrowed ? `'${parameter}` : `'${counter++}`;
      taken.add(name);
      invented.set(slot, name);
      return name;
    });

  const self = fn.paramList?.selfParam;
  const ofSelf = nameSlots(self?.isRef ? [slotOf(self)] : slotsIn(self?.type), "self");
  const ofOthers = (fn.paramList?.params ?? []).flatMap(({ pat, type }) =>
    nameSlots(slotsIn(type), pat?.kind === "IdentPat" ? pat.name?.text : undefined),
  );
  const output = ofSelf[0] ?? (ofOthers.length === 1 ? ofOthers[0] : undefined);
  const outputs = output === undefined ? [] : slotsIn(fn.retType?.type).filter(({ name }) => name === undefined);
  if (lifetimes === "skip_trivial" && outputs.length === 0) return;

  const names = [...invented.values()].join(", ");
  const generics = fn.genericParamList && hints.written(fn.genericParamList);
  if (names !== "" && !generics) hints.text(fnName.end, `<${names}>`);
  else if (names !== "" && generics && fn.genericParamList?.params.length)
    hints.text(generics.start + 1, `${names},`, "right");
  else if (names !== "" && generics) hints.text(generics.start + 1, names);
  for (const [slot, name] of invented) fill(hints, slot, name);
  for (const slot of outputs) fill(hints, slot, output ?? "");
}

export function hintStaticLifetime(hints: Hints, item: ast.Const | ast.Static): void {
  if (hints.options.lifetimes !== "always") return;
  for (const slot of slotsIn(item.type)) if (slot.name === undefined) fill(hints, slot, "'static");
}
