/** The same place in the other crates that have its file. There it may be on, or mean something else. */
import type { FilePath, FilePosition } from "../base/text";
import type { Db } from "../inputs/db";
import { type DefId, crateOf } from "../names";
import type * as ast from "../syntax";
import { classify } from "./classify";
import { isTurnedOff } from "./context";
import type { Meaning } from "./definition";
import { sourcesOfFile } from "./files";
import { rangeOf, writtenSpan } from "./origins";
import { type Located, Semantics, beside } from "./semantics";
import { traitItemOf } from "./trait-items";
import { areTwins } from "./twins";

/** The token at an offset, in each crate where no `cfg` turns it off. */
export function* activeTokensAt(sema: Semantics, file: FilePath, offset: number): Generator<Located<ast.SyntaxToken>> {
  for (const source of sourcesOfFile(sema.db, file)) {
    const node = sema.root(source).tokenAt(offset, "right");
    if (node && !isTurnedOff(sema, { source, node: node.parent })) yield { source, node };
  }
}

/** A token of `file`, or its copy in a crate where it is on: the plain unit, for one under `#[cfg(not(test))]`. */
export function whereActive(
  sema: Semantics,
  file: FilePath,
  token: Located<ast.SyntaxToken>,
): Located<ast.SyntaxToken> {
  if (sema.db.crate(crateOf(token.source)).readOnly || !isTurnedOff(sema, beside(token, token.node.parent)))
    return token;
  const [active = token] = activeTokensAt(sema, file, token.node.start);
  return active;
}

/** Reads the file as a crate does in which the code at the cursor is on, if there is one. */
export function semanticsAt(db: Db, { file, offset }: FilePosition): Semantics {
  const sema = new Semantics(db);
  const root = sema.file(file);
  const node = root?.node.tokenAt(offset, "right");
  const source = root && node && whereActive(sema, file, beside(root, node)).source;
  return source === undefined || source === root?.source ? sema : new Semantics(db, crateOf(source));
}

/** Whether another crate has something else under the name, as the plain unit has for a mock. */
export function meansAnotherElsewhere(sema: Semantics, name: Located<ast.SyntaxToken>, def: DefId): boolean {
  const { db } = sema;
  const written = writtenSpan(db, rangeOf(name));
  if (!written || db.crate(crateOf(name.source)).readOnly) return false;
  // Which impl a trait's item leads to is not a matter of names.
  const declared = (item: DefId): DefId => traitItemOf(db, item) ?? item;
  const isSame = ({ definition }: Meaning): boolean =>
    definition.kind === "def" && areTwins(db, declared(def), declared(definition.def));
  return [...activeTokensAt(sema, written.file, written.start)].some((token) => {
    const meanings = crateOf(token.source) === crateOf(name.source) ? [] : classify(sema, token);
    return meanings.length > 0 && !meanings.some(isSame);
  });
}
