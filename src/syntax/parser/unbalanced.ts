/** Finds where a group was meant to end, by indentation, in a text whose delimiters do not balance. */
import { indentationAt, startsLine } from "../../base/lines";
import * as T from "../generated/terms";
import { closerOf, isCloser, lineEnd, matchingDelimiterEnd, opaqueEnd } from "../scan";
import { TokenReader } from "./tokens";

const ITEM_START =
  /(?:#\[|\/\/\/|(?:pub|fn|struct|enum|union|impl|trait|mod|use|const|static|type|unsafe|async|extern|macro_rules)\b)/y;

export function startsItem(text: string, pos: number): boolean {
  ITEM_START.lastIndex = pos;
  return ITEM_START.test(text);
}

export function indentAt(text: string, pos: number): number {
  return indentationAt(text, pos).length;
}

/** For each closing delimiter's code, how many of them the text lacks; negative for a surplus. */
function countMissingClosers(text: string): Map<number, number> {
  const missing = new Map<number, number>();
  for (let pos = 0; pos < text.length; pos = opaqueEnd(text, pos)) {
    const code = text.charCodeAt(pos);
    const closer = isCloser(code) ? code : closerOf(code);
    if (closer !== 0) missing.set(closer, (missing.get(closer) ?? 0) + (closer === code ? -1 : 1));
  }
  return missing;
}

export class TolerantReader extends TokenReader {
  readonly missingClosers = countMissingClosers(this.text);
  /** The opening offsets of the swallowed groups whose end is a guess. */
  readonly guessed = new Set<number>();

  protected override groupEnd(open: number, term: number): number {
    const { text } = this;
    const closer = closerOf(text.charCodeAt(open));
    const matched = matchingDelimiterEnd(text, open);
    const indent = indentAt(text, term === T.LazyBody && this.lastFnStart < open ? this.lastFnStart : open);
    if (matched >= 0) {
      if (!this.missingClosers.get(closer) || matched <= lineEnd(text, open)) return matched;
      if (indentAt(text, matched - 1) === indent && startsLine(text, matched - 1)) return matched;
    }
    const end = this.endByIndentation(open, closer, indent, term === T.LazyBody);
    if (term !== T.LazyBody && matched >= 0 && matched <= end + 1) return matched;
    this.guessed.add(open);
    return end;
  }

  /** The brace that is missing or spare may be in any member, and only reading them finds it. */
  protected override membersEnd(open: number): number {
    return this.missingClosers.get(125) ? -1 : super.membersEnd(open);
  }

  // Strings are not skipped here: an unclosed one may be the very cause.
  private endByIndentation(open: number, closer: number, indent: number, isBody: boolean): number {
    const { text } = this;
    let end = lineEnd(text, open);
    for (; end < text.length; end = lineEnd(text, end + 1)) {
      const lineIndent = indentAt(text, end + 1);
      const first = end + 1 + lineIndent;
      if (lineIndent > indent || first >= text.length || text[first] === "\n" || text[first] === "\r") continue;
      if (lineIndent === indent && text.charCodeAt(first) === closer) return first + 1;
      if (!isBody || text[first] === "}" || startsItem(text, first)) break;
    }
    // A body keeps the blank end of its last line, where the cursor is likely to be.
    if (isBody) return end;
    end = open + text.slice(open, end).trimEnd().length;
    return text[end - 1] === ";" && closer !== 125 ? end - 1 : end;
  }
}
