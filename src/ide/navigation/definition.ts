/** Go to definition. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type DefId, type Scope, crateOf, fileOf, itemData, kindOf, sourceOf, stdItem } from "../../names";
import {
  type Cursor,
  type Definition,
  type Occurrence,
  type Semantics,
  type Target,
  beside,
  classifyAt,
  expansionsOf,
  isDerivedImpl,
  scopeAt,
  semanticsAt,
  startOfFile,
  targetsOf,
  traitItemOf,
} from "../../semantics";
import { STR, type TyId, associatedItemsOn, chosenImpl, resolveImplItem, stripReferences } from "../../types";
import { docLinkAt } from "../describe/doc-links";

export interface Navigation {
  /** The name under the cursor. */
  readonly origin: TextRange;
  readonly targets: readonly Target[];
}

export function navigationTo(cursor: Cursor, targets: readonly Target[]): Navigation | undefined {
  const distinct = uniqueBy(targets, ({ file, focus }) => `${focus.start} ${file}`);
  return distinct.length === 0 ? undefined : { origin: cursor.range, targets: distinct };
}

/** Methods whose one blanket impl only forwards: the user wants the impl that it forwards to. */
const FORWARDERS: readonly { from: string; to: string; args: (args: readonly TyId[]) => readonly TyId[] }[] = [
  { from: "core::convert::Into::into", to: "core::convert::From::from", args: ([self, target]) => [target, self] },
  {
    from: "core::convert::TryInto::try_into",
    to: "core::convert::TryFrom::try_from",
    args: ([self, target]) => [target, self],
  },
  {
    from: "alloc::string::ToString::to_string",
    to: "core::fmt::Display::fmt",
    args: ([self]) => [stripReferences(self)],
  },
  { from: "str::parse", to: "core::str::FromStr::from_str", args: (args) => args },
];

function forwardedTo(db: Db, scope: Scope, { instance }: Occurrence): DefId | undefined {
  const item = (path: string): DefId | undefined => {
    const segments = path.split("::");
    if (segments[0] !== "str") return stdItem(db, crateOf(scope.module), segments);
    return associatedItemsOn(db, scope, STR, { name: segments[1] })[0]?.def;
  };
  const forwarder = instance && FORWARDERS.find(({ from }) => item(from) === instance.def);
  const def = forwarder && item(forwarder.to);
  if (!instance || !forwarder || def === undefined) return undefined;
  const chosen = resolveImplItem(db, scope, { def, args: forwarder.args(instance.args) }).def;
  return chosen === def ? undefined : chosen;
}

/** The impl of a built-in derive has no items, so its required methods lead to the derive. */
function deriveBehind(db: Db, scope: Scope, { definition, instance }: Occurrence): DefId | undefined {
  if (definition.kind !== "def" || definition.def !== instance?.def) return undefined;
  const data = itemData(db, instance.def);
  const impl = data.kind === "fn" && !data.hasBody ? chosenImpl(db, scope, instance)?.def : undefined;
  return impl !== undefined && isDerivedImpl(db, impl) ? impl : undefined;
}

function destinationOf(sema: Semantics, occurrence: Occurrence): Definition {
  const { db } = sema;
  const { definition, at } = occurrence;
  if (definition.kind !== "def") return definition;
  let def: DefId | undefined;
  if (occurrence.declares) {
    def = kindOf(db, definition.def) === "fn" ? undefined : traitItemOf(db, definition.def);
  } else if (occurrence.instance) {
    const scope = scopeAt(sema, beside(at, at.node.parent));
    const isMethodCall = at.node.parent.parent?.kind === "MethodCallExpr";
    def = (isMethodCall ? forwardedTo(db, scope, occurrence) : undefined) ?? deriveBehind(db, scope, occurrence);
  }
  return def === undefined ? definition : { kind: "def", def };
}

/** The path in `include!("…")` leads to that file. */
function includedFiles(sema: Semantics, { token }: Cursor): Target[] {
  const call = token.node.kind === "string" ? token.node.parent.closest("MacroCall") : undefined;
  return (call ? expansionsOf(sema, beside(token, call)) : [])
    .filter((source) => sourceOf(sema.db, source).kind === "file")
    .map((source) => startOfFile(fileOf(sema.db, source)));
}

export function definition(db: Db, position: FilePosition): Navigation | undefined {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  if (!cursor) return undefined;
  const link = docLinkAt(sema, cursor.token, position.offset);
  if (link) return navigationTo({ ...cursor, range: link.range }, targetsOf(sema, link.definition));
  // In the pattern `S { x }` the local is declared right here, so the field is the place to go to.
  const fields = cursor.occurrences.filter(
    ({ definition, at }) => definition.kind === "field" && at.node.parent.kind === "Name",
  );
  const occurrences = fields.length > 0 ? fields : cursor.occurrences;
  const targets = occurrences.flatMap((occurrence) => targetsOf(sema, destinationOf(sema, occurrence)));
  return navigationTo(cursor, [...targets, ...includedFiles(sema, cursor)]);
}
