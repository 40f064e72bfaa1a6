/** The part of the edit check that counts what the compiler would reject, so that before and after can be compared. */
import { type FilePath, type TextRange, meetsAny } from "../../../base/text";
import { type BorrowFinding, attemptedBorrowCheck, flowFindings, flowOf, forbiddenChanges } from "../../../flow";
import { type Db, fileText } from "../../../inputs/db";
import {
  type DefId,
  bodyWithMap,
  crateOf,
  defMapOf,
  expansionOf,
  fileOf,
  problemsIn,
  rootModule,
  sourceOf,
} from "../../../names";
import { type Semantics, bodiesIn } from "../../../semantics";
import { parse, syntaxErrors } from "../../../syntax";
import { displayType, hasUnknown, inferBody, unmetBounds } from "../../../types";
import type { DiagnosticId } from "../../../checks/catalogue";
import { checkAll } from "../../../checks/items";

/** Each fault, worded to follow "The result would". Equal faults have equal words. */
export type Faults = string[];

export function syntaxFaults(sema: Semantics, file: FilePath): Faults {
  const root = sema.file(file)?.node ?? parse(fileText(sema.db, file) ?? "", "file");
  return syntaxErrors(root).map(() => "not parse");
}

/** The diagnostics that count as faults. Those of inference and flow are read directly, by the two tables below. */
const REPORTED_FAULTS: Partial<Record<DiagnosticId, string>> = {
  "unresolved-ident": "use a name that cannot be found",
  "unresolved-type": "use a type that cannot be found",
  "unresolved-assoc-item": "use an associated item that cannot be found",
  "private-item": "use a private item",
  "macro-error": "have a macro call that fails",
  "trait-impl-missing-assoc-item": "leave out an item that a trait requires",
  "trait-impl-redundant-assoc-item": "implement an item that the trait does not have",
  "trait-impl-incorrect-safety": "need `unsafe`",
  "invalid-cast": "have a cast that is not allowed",
  "non-const-call": "call something that is not `const` in constant code",
  "unstable-item": "use an unstable part of the standard library",
  "await-outside-of-async": "have an `await` outside `async`",
  "break-outside-of-loop": "have a `break` or `continue` outside its loop",
};

/**
 * Taken straight from inference, not from `checks/`. That hides an error when in doubt, whereas an edit in doubt should
 * be refused.
 */
const INFERENCE_FAULTS = {
  mismatch: "have mismatched types",
  unresolvedMethod: "call a method that cannot be found",
  unresolvedField: "use a field that cannot be found",
  unresolvedAssociatedItem: "use an associated item that cannot be found",
  unresolvedPath: "use a name that cannot be found",
  privateField: "use a private field",
  privateItem: "use a private item",
  argumentCount: "pass the wrong number of arguments",
  noSuchField: "name a field that does not exist",
  missingFields: "leave out a field",
  notCallable: "call something that is no function",
  notIndexable: "index something that cannot be indexed",
  notDereferenceable: "dereference something that is no pointer",
};

const FLOW_FAULTS: Readonly<Record<string, string | undefined>> = {
  needsMut: "change a variable that is not `mut`",
  moveOutOfReference: "move a value out of a reference",
  moveOutOfWhole: "move a value out of an array, a slice or a type with a destructor",
  moveOutOfCapture: "move a value out of a closure that may be called again",
  uninitialised: "use a variable before it has a value",
  useAfterMove: "use a value after it is moved",
  missingArms: "have a `match` that misses a case",
  refutablePattern: "have a pattern that may not match",
  needsUnsafe: "need `unsafe`",
};

const OUTLIVES_TOO_LITTLE = "need a lifetime to last longer than it is known to";

const BORROW_FAULTS: Readonly<Record<BorrowFinding["kind"], string>> = {
  conflict: "use a value while it is borrowed",
  changeInGuard: "change a value in a guard of the `match` on it",
  dangling: "borrow a value for longer than it lives",
  tooShort: OUTLIVES_TOO_LITTLE,
  typeTooShort: OUTLIVES_TOO_LITTLE,
  uncaptured: "return an `impl Trait` that hides a lifetime",
};

function borrowFaults(db: Db, def: DefId): Faults {
  const { findings, doubts } = attemptedBorrowCheck(db, def);
  const faults = findings.map(({ kind }) => BORROW_FAULTS[kind]);
  return doubts.length > 0 ? [...faults, "have borrows that cannot be checked"] : faults;
}

function bodyFaults({ db }: Semantics, def: DefId): Faults {
  const { map } = bodyWithMap(db, def);
  const types = inferBody(db, def);
  const failedMacros = map.expansions.filter(
    (id) => sourceOf(db, id).kind === "expansion" && expansionOf(db, id).error !== undefined,
  );
  return [
    ...[...map.problems, ...failedMacros].map(() => "have a macro call that fails"),
    ...types.errors.map(({ kind }) => INFERENCE_FAULTS[kind]),
    ...unmetBounds(db, def).map(({ failure }) => `need \`${displayType(db, failure.root)}\`, which does not hold`),
    // One fault for the body, not one for each expression. After `let a = missing();` every use of `a` is unknown, and
    // an edit that adds a use must not be refused for it.
    ...(types.exprTypes.some(hasUnknown) || types.bindingTypes.some(hasUnknown)
      ? ["have a type that cannot be inferred"]
      : []),
    ...flowFindings(db, def).flatMap((finding) =>
      finding.kind === "needsUnsafe" && finding.inUnsafeFn ? [] : (FLOW_FAULTS[finding.kind] ?? []),
    ),
    ...forbiddenChanges(db, flowOf(db, def)).map(() => "change a value through a shared reference"),
    ...borrowFaults(db, def),
  ];
}

/** The faults of the bodies that touch `ranges`, and of the file's imports and macros. */
export function semanticFaults(sema: Semantics, file: FilePath, ranges: readonly TextRange[]): Faults {
  const { db } = sema;
  const root = sema.file(file);
  if (!root || db.crate(crateOf(root.source)).readOnly) return [];
  const isAffected = (node: TextRange): boolean => meetsAny(node, ranges);
  const map = defMapOf(db, rootModule(crateOf(root.source)));
  return [
    ...problemsIn(db, map, (source) => fileOf(db, source) === file).map(
      () => "have an import, module or macro that cannot be found",
    ),
    ...checkAll(db, root.source, ranges).flatMap(({ reports }) =>
      reports.flatMap(({ id }) => REPORTED_FAULTS[id] ?? []),
    ),
    ...bodiesIn(sema, root, isAffected).flatMap((def) => bodyFaults(sema, def)),
  ];
}

/** The first fault that occurs more often after the edit than before. So code that is already broken can be edited. */
export function newFault(before: Faults, after: Faults): string | undefined {
  const surplus = new Map<string, number>();
  for (const fault of after) surplus.set(fault, (surplus.get(fault) ?? 0) + 1);
  for (const fault of before) surplus.set(fault, (surplus.get(fault) ?? 0) - 1);
  return after.find((fault) => (surplus.get(fault) ?? 0) > 0);
}
