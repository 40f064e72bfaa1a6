/** Families of token and node kinds that the grammar has no name for. */
import { isKind } from "../base/tags";
import type { TokenKind } from "./node-types";

/** `"a"`, `b"a"` or `c"a"`, raw or not. */
export function isStringToken(token: { readonly kind: TokenKind }): boolean {
  return isKind(token, "string", "byteString", "cString");
}
