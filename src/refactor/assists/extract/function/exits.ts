/** How `return`, `?`, `break` and `continue` get from the new function back to its caller. */
import { isOneOf } from "../../../../base/tags";
import type { TextRange } from "../../../../base/text";
import { effectsOf } from "../../../../flow";
import type { Expr, ExprId } from "../../../../names";
import { type TyId, UNIT, adjustedType, tyData } from "../../../../types";
import { failureOf, isFailure } from "../../common/motion";
import type { Extracted } from "./region";

/** Jumps to the same place. */
export interface Jump {
  readonly keyword: "return" | "break" | "continue";
  /** The `'outer` of `break 'outer`. */
  readonly label: string | undefined;
  readonly sites: {
    readonly expr: ExprId;
    readonly range: TextRange;
    readonly head: TextRange;
    readonly value: ExprId | undefined;
  }[];
  /** Of the value that it carries, if it does. */
  readonly payload: TyId | undefined;
}

export type Exits =
  /** The code ends its function, so it returns for it. */
  | { readonly kind: "last"; readonly type: TyId; readonly needsReturn: boolean }
  | {
      readonly kind: "reported";
      /** Present if it fails by `?`, with the error type unless it fails with `None`. */
      readonly failure: { readonly error: TyId | undefined } | undefined;
      readonly jumps: readonly Jump[];
    };

export function exitsOf(code: Extracted, text: string): Exits | undefined {
  const { tree, parts } = code;
  const { exits } = effectsOf(tree.db, tree.code.owner, parts);
  const last = parts[parts.length - 1];
  const returned = tree.returnTypeAt(last);
  const kindOf = (id: ExprId): Expr["kind"] => tree.body.exprs[id].kind;
  const leaving = exits.filter((id) => kindOf(id) === "return" || kindOf(id) === "try");
  if (leaving.length > 0 && returned === undefined) return undefined;
  const isLast = tree.isLast(last) && (code.tail !== undefined || code.diverges || returned === UNIT);
  if (returned !== undefined && leaving.length > 0 && leaving.length === exits.length && (isLast || code.diverges)) {
    return { kind: "last", type: returned, needsReturn: !isLast };
  }

  const failure = returned === undefined ? undefined : failureOf(tree.db, returned);
  const failing = leaving.filter((id) => kindOf(id) === "try" || (failure?.isDirect && isFailure(tree, id)));
  if (failing.length > 0 && !failure) return undefined;
  const jumps: Jump[] = [];
  for (const id of exits.filter((exit) => !failing.includes(exit))) {
    const range = tree.written(id);
    const head = range && /^(?:return|break|continue)(?:\s*('\w+))?\s*/.exec(text.slice(range.start, range.end));
    const keyword = kindOf(id);
    if (!range || !head || !isOneOf(keyword, "return", "break", "continue")) return undefined;
    const label = head.at(1);
    const [value] = tree.children(id) as ExprId[];
    const payload = value === undefined ? undefined : keyword === "return" ? returned : adjustedType(tree.types, value);
    if (payload !== undefined && tyData(payload).kind === "never") return undefined;
    const site = { expr: id, range, head: { start: range.start, end: range.start + head[0].length }, value };
    const known = jumps.find((jump) => jump.keyword === keyword && jump.label === label);
    if (known) known.sites.push(site);
    else jumps.push({ keyword, label, sites: [site], payload });
  }
  const failed = failure && failing.length > 0 ? { error: failure.error } : undefined;
  return { kind: "reported", failure: failed, jumps };
}
