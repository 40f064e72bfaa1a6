/** What the new function gives back, and what its caller does with that. */
import type { ExcerptResult, ValueSource } from "../../../../flow";
import { NEVER, UNIT } from "../../../../types";
import { type Fragment, type Substitution, block, fragment, insertion, rust, tupled } from "../../../edit";
import { freshName } from "../../common/fresh-name";
import { angled } from "../../common/motion";
import type { Exits, Jump } from "./exits";
import type { Extracted } from "./region";
import type { Output } from "./variables";

/** In order: the values, the payloads of the jumps, and the error. */
export function resultsOf(code: Extracted, outputs: readonly Output[], exits: Exits): ExcerptResult[] {
  const { tail, type, diverges, tree } = code;
  const value = tail ? [{ expr: tail.expr }] : [];
  if (exits.kind === "last") return exits.type === UNIT ? [] : [{ type: exits.type, sources: ["returned", ...value] }];
  const { failure, jumps } = exits;
  if (diverges && jumps.length === 0) return [{ type: NEVER, sources: [] }];
  const carriedBy = ({ sites }: Jump): ValueSource[] => {
    const jump = tree.body.exprs[sites[0].expr];
    return jump.kind === "break" && jump.target !== undefined ? [{ expr: jump.target }] : ["returned"];
  };
  return [
    ...(tail && type !== UNIT && !diverges ? [{ type, sources: value }] : []),
    ...outputs.map(({ type, binding }) => ({ type, sources: [{ binding }] })),
    ...jumps.flatMap((jump) => (jump.payload === undefined ? [] : { type: jump.payload, sources: carriedBy(jump) })),
    ...(failure?.error === undefined ? [] : [{ type: failure.error, sources: ["returned" as const] }]),
  ];
}

/** The wrappers around the value: `Ok` or `Some` for `?`, and inside that `ControlFlow` for the jumps. */
export interface Protocol {
  readonly returns: string;
  /** What goes before and after the value. */
  readonly wrapping: readonly [string, string];
  readonly substitutions: readonly Substitution[];
  /** Tells several kinds of jump apart. */
  readonly exitEnum: Fragment | undefined;
  /** From the call to an expression that has the value. */
  unwrap(call: Fragment): Fragment;
}

export interface Names {
  core(path: string): string;
  readonly exitEnum: string;
  readonly unit: string;
}

function variantNames(jumps: readonly Jump[]): string[] {
  const names: string[] = [];
  for (const { keyword, label } of jumps) {
    const name = [keyword, ...(label?.split(/['_]/) ?? [])]
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join("");
    names.push(freshName(name, (taken) => names.includes(taken)));
  }
  return names;
}

/** `texts` are the types of `resultsOf`. */
export function protocolFor({ diverges }: Extracted, exits: Exits, texts: readonly string[], names: Names): Protocol {
  const plain = { wrapping: ["", ""], substitutions: [], exitEnum: undefined, unwrap: fragment } as const;
  if (exits.kind === "last") return { ...plain, returns: tupled(texts).text };
  const { failure, jumps } = exits;
  const rest = [...texts];
  const error = failure?.error === undefined ? undefined : rest.pop();
  const carrying = jumps.filter(({ payload }) => payload !== undefined);
  const payloads = rest.splice(rest.length - carrying.length);
  const success = failure && `${names.core(error === undefined ? "option::Option::Some" : "result::Result::Ok")}(`;
  const [open, close] = success ? [success, ")"] : ["", ""];
  const fallible = (type: string): string => {
    if (!failure) return type;
    return error === undefined
      ? `${names.core("option::Option")}<${type}>`
      : `${names.core("result::Result")}<${type}, ${error}>`;
  };
  const tried = (call: Fragment): Fragment => (failure ? rust`${call}?` : call);
  if (jumps.length === 0)
    return { ...plain, returns: fallible(tupled(rest).text), wrapping: [open, close], unwrap: tried };

  const flow = names.core("ops::ControlFlow");
  const variants = variantNames(jumps);
  const hasEnum = jumps.length > 1;
  const around = (jump: Jump): [string, string] => {
    const variant = `${names.exitEnum}::${variants[jumps.indexOf(jump)]}`;
    if (jump.payload === undefined) return [`${flow}::Break(${hasEnum ? variant : "()"}`, ")"];
    return hasEnum ? [`${flow}::Break(${variant}(`, "))"] : [`${flow}::Break(`, ")"];
  };
  const parameter = (jump: Jump): string => "TUVWXYZ"[carrying.indexOf(jump)];
  const declared = jumps.map(
    (jump, at) => `${variants[at]}${jump.payload === undefined ? "" : `(${parameter(jump)})`},`,
  );
  const reason = hasEnum ? `${names.exitEnum}${angled(payloads)}` : tupled(payloads).text;
  const arms = jumps.map((jump) => {
    const value = jump.payload === undefined ? "" : "value";
    return { pattern: around(jump).join(value), action: [jump.keyword, jump.label, value].filter(Boolean).join(" ") };
  });
  return {
    returns: fallible(`${flow}<${reason}${rest.length > 0 ? `, ${tupled(rest).text}` : ""}>`),
    wrapping: diverges ? ["", ""] : [`${open}${flow}::Continue(`, `)${close}`],
    exitEnum: hasEnum
      ? rust`enum ${names.exitEnum}${angled(carrying.map(parameter))} ${block(declared, names.unit)}`
      : undefined,
    substitutions: jumps.flatMap((jump) =>
      jump.sites.flatMap(({ range, head, value }) => {
        const [before, after] = [`return ${open}${around(jump)[0]}`, `${around(jump)[1]}${close}`];
        const isBare = value === undefined;
        if (isBare) return [{ range, with: `${before}${jump.payload === undefined ? "" : "()"}${after}` }];
        return [{ range: head, with: before }, insertion(range.end, after)];
      }),
    ),
    unwrap(call) {
      if (!hasEnum && rest.length === 0 && !diverges)
        return rust`if let ${arms[0].pattern} = ${tried(call)} ${block([`${arms[0].action};`], names.unit)}`;
      const given = rest.length > 0 ? "(value) => value," : "(()) => {}";
      const onward = `${flow}::Continue${diverges ? "(()) => unreachable!()," : given}`;
      const leaving = arms.map(({ pattern, action }) => `${pattern} => ${action},`);
      return rust`match ${tried(call)} ${block([onward, ...leaving], names.unit)}`;
    },
  };
}
