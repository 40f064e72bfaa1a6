/** A function's signature on one line. */
import type { TextRange } from "../../base/text";
import type { FnData, Param } from "../../names";
import { genericParamsText, nameText, oneLine, returnText, typeText } from "./written-types";

export interface FnSignature {
  readonly text: string;
  /** One for each of the function's parameters, `self` included. */
  readonly params: readonly TextRange[];
}

export interface FnSignatureOptions {
  /** Writes bounds beside their parameters, where no where clause will follow. */
  readonly withBounds?: boolean;
  /** Types to show in place of the written ones: those of the parameters, then the result. */
  readonly types?: readonly (string | undefined)[];
}

/** Joins pieces with commas, and says where each one lands. */
export function listWithRanges(before: string, pieces: readonly string[], after: string): FnSignature {
  let start = before.length;
  const params = pieces.map(({ length }) => {
    const range = { start, end: start + length };
    start = range.end + ", ".length;
    return range;
  });
  return { text: before + pieces.join(", ") + after, params };
}

function selfText({ type }: Param): string {
  const text = typeText(type);
  return /^(&('\w+ )?(mut )?)?Self$/.test(text) ? text.replace("Self", "self") : `self: ${text}`;
}

export function fnSignature(fn: FnData, { withBounds, types = [] }: FnSignatureOptions = {}): FnSignature {
  const qualifiers = (["default", "const", "async", "unsafe"] as const).filter((word) => fn[word]);
  const head = [...qualifiers, ...(fn.abi === undefined ? [] : [`extern "${fn.abi}"`]), "fn", nameText(fn.name)].join(
    " ",
  );
  const params = fn.params.map((param, index) => {
    if (index === 0 && fn.hasSelf) return selfText(param);
    const pattern = param.name === undefined ? oneLine(param.pattern ?? "_") : nameText(param.name);
    return `${pattern}: ${types[index] ?? typeText(param.type)}`;
  });
  const rest = fn.variadic ? `${params.length > 0 ? ", " : ""}...` : "";
  const written = returnText(fn.returns);
  const result = types[params.length];
  const returns = result === undefined || written === "" ? written : ` -> ${result}`;
  return listWithRanges(`${head}${genericParamsText(fn.generics, withBounds)}(`, params, `${rest})${returns}`);
}
