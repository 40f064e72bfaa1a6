/** The lifetimes and types that the enclosing function spells out for an input. */
import { bindsByRef } from "../../../../names";
import type * as ast from "../../../../syntax";
import { STR, refTy } from "../../../../types";
import { wordsIn } from "../../common/fresh-name";
import type { BodyTree } from "../../common/motion";
import { Lenders } from "./lenders";
import type { Input } from "./variables";

export interface Written {
  readonly type?: ast.Type;
  /** Of the reference that it is. */
  readonly outer?: string;
  /** Of all else in it; absent if one of those is elided. */
  readonly inner?: readonly string[];
}

const lifetimesIn = (text: string): string[] => [...wordsIn(text)].filter((word) => word[0] === "'");

/** Whether it is a `&str` that borrows from no variable. */
function holdsLiteral(tree: BodyTree, { binding, type }: Input, value: ast.Expr | undefined): boolean {
  const isLiteral = value?.descendantsOfKind("PathExpr").length === 0 || /^(if|match)\b/.test(value?.text ?? "");
  if (type !== refTy(STR) || !isLiteral) return false;
  const variables = tree.exprsWithin([tree.body.root]).filter((id) => tree.expr(id)?.kind === "local");
  return new Lenders(tree, new Map(variables.map((id) => [id, 0])), []).ofBinding(binding).outer.length === 0;
}

export function writtenFor(tree: BodyTree, input: Input, fn: ast.Fn | undefined): Written {
  const binding = tree.body.bindings[input.binding];
  if (input.isField) return {};
  const selfType = binding.name === "self" ? fn?.parent?.parent?.closest("Impl")?.selfType : undefined;
  const isSelfReference = selfType?.kind === "RefType" && fn?.paramList?.selfParam?.isRef === false;
  if (binding.name === "self" && !isSelfReference) {
    return { outer: fn?.paramList?.selfParam?.lifetime?.text, inner: lifetimesIn(selfType?.text ?? "") };
  }
  const holder = tree.code.patSyntax(binding.patterns[0])?.node.parent;
  const type = selfType ?? (holder?.kind === "Param" || holder?.kind === "LetStmt" ? holder.type : undefined);
  if (!type || bindsByRef(binding.mode) || type.descendantsOfKind("InferType").length > 0) {
    const value = holder?.kind === "LetStmt" && binding.mode === "value" ? holder.initializer : undefined;
    return { outer: holdsLiteral(tree, input, value) ? "'static" : undefined };
  }
  const rest = type.kind === "RefType" ? (type.type?.text ?? "") : type.text;
  const isSpelt = lifetimesIn(rest).length > 0 && !/'_|&(?!')/.test(rest);
  const outer = type.kind === "RefType" ? type.lifetime?.text : undefined;
  return { type, outer: outer === "'_" ? undefined : outer, inner: isSpelt ? lifetimesIn(rest) : undefined };
}
