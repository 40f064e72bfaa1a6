import { integerValue, literalValue, parseLiteral } from "../../macros";
import type * as ast from "../../syntax";
import type { Literal } from "../model/type-ref";

export function lowerLiteral(node: ast.Literal): Literal {
  const kind = node.literalKind;
  const text = node.attrs.length === 0 ? node.text : (node.lastToken?.text ?? "");
  if (kind === "bool") return { kind, value: text === "true" };
  const parsed = parseLiteral(text);
  if (kind !== "int" && kind !== "float") return { kind, value: parsed ? literalValue(parsed) : "" };
  const suffix = parsed?.suffix ? { suffix: parsed.suffix } : undefined;
  if (kind === "float" || parsed?.suffix.startsWith("f")) {
    return { kind: "float", value: (parsed?.body ?? "0").replaceAll("_", ""), ...suffix };
  }
  return { kind, value: String(integerValue(text) ?? 0), ...suffix };
}
