/** Fields and methods, after a dot. */
import { type DefId, crateOf, isDocHidden, itemData, langItem, nameOf, stdItem } from "../../../names";
import {
  type AvailableItem,
  type TyId,
  UNKNOWN,
  associatedTypeOf,
  autoderef,
  displayType,
  fieldsOn,
  futureOutput,
  memberNamed,
  methodsOn,
  refTy,
  stripReferences,
} from "../../../types";
import { Nearness, typeFit } from "../display/relevance";
import { type Usage, addItem, addValue } from "../display/render";
import type { Request } from "../request";

export interface Access {
  readonly nearness: number;
  /** What leads from the written receiver to the one that has the members, such as `await.`. */
  readonly qualifier?: string;
  /** Where the receiver starts in the file. */
  readonly start?: number;
}

/** Keeps the first of each name that the user may call. */
export function addAssociated(request: Request, found: readonly AvailableItem[], usage: Usage): void {
  const { db, scope, config } = request;
  const excluded = new Set<DefId | undefined>(config.excludedTraits.flatMap((path) => request.itemsAt(path)));
  // `drop` may not be called by name.
  excluded.add(langItem(db, crateOf(scope.module), "drop"));
  const seen = new Set<string>();
  for (const { def, name, trait, visible, derefs } of found) {
    if (seen.has(name) || !request.canReach(visible, def) || !request.isOffered(def)) continue;
    if (trait !== undefined && excluded.has(trait)) continue;
    seen.add(name);
    const distance = (trait === undefined ? 0 : Nearness.own - Nearness.trait) + Math.min(derefs, 3);
    const note = trait === undefined ? undefined : `(as ${nameOf(db, trait)})`;
    addItem(request, def, name, { ...usage, note, nearness: Math.max(usage.nearness - distance, 1) });
  }
}

function addFields(request: Request, receiver: TyId, { nearness, qualifier, start }: Access): void {
  const { db, scope } = request;
  const seen = new Set<string>();
  for (const { name, type, owner, index, visible, derefs } of fieldsOn(db, scope, receiver)) {
    if (seen.has(name) || !request.canReach(visible, owner)) continue;
    const data = owner === undefined || crateOf(owner) === crateOf(scope.module) ? undefined : itemData(db, owner);
    if (data && "fields" in data && isDocHidden(data.fields[index])) continue;
    seen.add(name);
    const definition = owner === undefined ? undefined : ({ kind: "field", owner, index } as const);
    const near = nearness + 2 - Math.min(derefs, 3);
    addValue(request, { kind: "field", name, type, nearness: near, qualifier, definition, borrowAt: start });
  }
}

export function addMembers(request: Request, receiver: TyId, access: Access): readonly AvailableItem[] {
  if (!request.isFollowedBy(/^(\(|::<)/)) addFields(request, receiver, access);
  const methods = methodsOn(request.db, request.scope, receiver);
  addAssociated(request, methods, { as: "method", nearness: access.nearness, qualifier: access.qualifier });
  return methods;
}

/** The iterator that `.iter()` or `.into_iter()` makes of a value that is none itself. */
function iteratorOver(
  { db, scope }: Request,
  receiver: TyId,
  methods: readonly AvailableItem[],
): { call: string; type: TyId } | undefined {
  const [iterator, intoIterator] = ["Iterator", "IntoIterator"].map((name) =>
    stdItem(db, crateOf(scope.module), ["core", "iter", name]),
  );
  const intoIter = intoIterator === undefined ? undefined : memberNamed(db, intoIterator, "IntoIter", "type");
  if (iterator === undefined || intoIter === undefined) return undefined;
  if (methods.some(({ trait, name }) => trait === iterator && name === "next")) return undefined;
  const iteratorOf = (type: TyId): TyId | undefined => associatedTypeOf(db, scope, type, intoIter);
  const hasIter = methods.some(({ name, visible }) => name === "iter" && visible);
  for (const step of hasIter ? autoderef(db, scope, stripReferences(receiver)) : []) {
    const type = iteratorOf(refTy(step));
    if (type !== undefined && type !== UNKNOWN) return { call: "iter().", type };
  }
  const type = iteratorOf(receiver);
  return type === undefined || type === UNKNOWN ? undefined : { call: "into_iter().", type };
}

export function completeMembers(request: Request, receiver: TyId, start: number | undefined): void {
  const { db, scope, config } = request;
  const methods = addMembers(request, receiver, { nearness: Nearness.own, start });
  const output = futureOutput(db, scope, receiver);
  if (output !== undefined) {
    const score = Nearness.local + typeFit(request.expected, output);
    request.add({
      label: "await",
      kind: "keyword",
      filter: "await",
      detail: displayType(db, output, { lifetimes: true }),
      score,
    });
    if (config.autoAwait && output !== UNKNOWN) {
      addMembers(request, output, { nearness: Nearness.indirect, qualifier: "await.", start });
    }
  }
  const iterator = config.autoIter ? iteratorOver(request, receiver, methods) : undefined;
  if (!iterator) return;
  const usage = { as: "method", nearness: Nearness.indirect, qualifier: iterator.call } as const;
  const ofTraits = methodsOn(db, scope, iterator.type).filter(({ trait }) => trait !== undefined);
  addAssociated(request, ofTraits, usage);
}
