import type { TextRange } from "../../base/text";
import type { SyntaxNode } from "../generated/ast";

export type Report = (range: TextRange, message: string) => void;

/** For a rule that the compiler checks late: it holds only if `node` is still there after `cfg` and macros. */
export type LateReport = (node: SyntaxNode, range: TextRange, message: string) => void;
