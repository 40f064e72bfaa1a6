/** Call and type hierarchies. An entry is asked about again by the position of its name. */
import { addTo, getOrAdd } from "../../base/collections";
import type { FilePosition, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type ItemKind,
  type ExprId,
  crateImpls,
  crateOf,
  defMapOf,
  kindOf,
  rootModule,
  scopeOf,
} from "../../names";
import {
  type Semantics,
  Code,
  areTwins,
  beside,
  classifyAt,
  contextOf,
  rangeOf,
  semanticsAt,
  traitOfImpl,
  withoutTwins,
  writtenPlaceOf,
  writtenRange,
} from "../../semantics";
import { declaredType, headOf, resolveImplItem, supertraits } from "../../types";
import { findUsages, workspaceCratesSeeing } from "../references/search";
import { isInTest } from "../references/usage-kinds";
import { implsOfTrait, implsOfType } from "./implementations";
import { type ItemSymbol, symbolOf } from "./symbols";

export interface Call {
  readonly item: ItemSymbol;
  /** In the caller's file. */
  readonly ranges: readonly TextRange[];
}

const CALLABLE: readonly ItemKind[] = ["fn"];
const TYPES: readonly ItemKind[] = ["struct", "enum", "union", "trait"];

function defsAt(sema: Semantics, position: FilePosition, kinds: readonly ItemKind[]): DefId[] {
  return (classifyAt(sema, position)?.occurrences ?? []).flatMap(({ definition }) =>
    definition.kind === "def" && kinds.includes(kindOf(sema.db, definition.def)) ? [definition.def] : [],
  );
}

function symbolsOf(sema: Semantics, defs: Iterable<DefId>): ItemSymbol[] {
  return withoutTwins(sema.db, defs).flatMap((def) => symbolOf(sema, def) ?? []);
}

function callsOf(sema: Semantics, ranges: ReadonlyMap<DefId, TextRange[]>): Call[] {
  return [...ranges].flatMap(([def, found]) => symbolsOf(sema, [def]).map((item) => ({ item, ranges: found })));
}

export function prepareHierarchy(db: Db, position: FilePosition, of: "calls" | "types"): ItemSymbol[] {
  const sema = semanticsAt(db, position);
  return symbolsOf(sema, defsAt(sema, position, of === "calls" ? CALLABLE : TYPES));
}

export function incomingCalls(db: Db, position: FilePosition, excludeTests: boolean): Call[] {
  const sema = semanticsAt(db, position);
  const callers = new Map<DefId, TextRange[]>();
  const callerByPlace = new Map<string, DefId>();
  for (const def of defsAt(sema, position, CALLABLE)) {
    for (const usage of findUsages(sema, { kind: "def", def }, { alsoIn: position.file })) {
      const { at, declares } = usage.occurrence;
      const caller = declares ? undefined : contextOf(sema, beside(at, at.node.parent)).body;
      if (caller === undefined || (excludeTests && isInTest(sema, usage))) continue;
      // A call under `#[cfg(not(test))]` is found in the plain unit, and its neighbours in the test unit.
      const known = getOrAdd(callerByPlace, writtenPlaceOf(db, caller), () => caller);
      addTo(callers, known, { start: usage.start, end: usage.end });
    }
  }
  return callsOf(sema, callers);
}

export function outgoingCalls(db: Db, position: FilePosition): Call[] {
  const sema = semanticsAt(db, position);
  const callees = new Map<DefId, TextRange[]>();
  for (const def of defsAt(sema, position, CALLABLE)) {
    const code = new Code(sema, def);
    code.body.exprs.forEach((expr, index) => {
      if (expr.kind !== "call" && expr.kind !== "methodCall") return;
      const id = expr.kind === "call" ? expr.callee : (index as ExprId);
      const callee = (expr.kind === "call" ? code.types.exprPaths : code.types.callees).get(id);
      const syntax = code.exprSyntax(id);
      const { node } = syntax ?? {};
      const name =
        node?.kind === "MethodCallExpr"
          ? node.nameRef
          : node?.kind === "PathExpr"
            ? node.path?.segments.at(-1)?.nameRef
            : undefined;
      const range = syntax && name && writtenRange(db, rangeOf(beside(syntax, name)));
      if (!callee || range?.file !== position.file) return;
      addTo(callees, resolveImplItem(db, scopeOf(db, def), callee).def, { start: range.start, end: range.end });
    });
  }
  return callsOf(sema, callees);
}

function directSupertraits(db: Db, trait: DefId): DefId[] {
  const all = supertraits(db, trait).slice(1);
  return all.filter((parent) => !all.some((other) => other !== parent && supertraits(db, other).includes(parent)));
}

/** For a trait, the traits that it extends; for a type, those that it implements. */
export function supertypes(db: Db, position: FilePosition): ItemSymbol[] {
  const sema = semanticsAt(db, position);
  const above = defsAt(sema, position, TYPES).flatMap((def) =>
    kindOf(db, def) === "trait"
      ? directSupertraits(db, def)
      : implsOfType(db, def).flatMap((impl) => traitOfImpl(db, impl) ?? []),
  );
  return symbolsOf(sema, above);
}

/** The traits that extend a trait, and the types that implement it. */
export function subtypes(db: Db, position: FilePosition): ItemSymbol[] {
  const sema = semanticsAt(db, position);
  const below = defsAt(sema, position, ["trait"]).flatMap((trait) => {
    const traits = [crateOf(trait), ...workspaceCratesSeeing(db, trait)].flatMap((crate) =>
      db.crate(crate).readOnly ? crateImpls(db, crate).traits() : defMapOf(db, rootModule(crate)).defs,
    );
    const subtraits = traits.filter(
      (def) => kindOf(db, def) === "trait" && directSupertraits(db, def).some((above) => areTwins(db, above, trait)),
    );
    const heads = implsOfTrait(db, trait).map((impl) => headOf(declaredType(db, impl)) as DefId);
    return [...subtraits, ...heads.filter((head) => head >= 0)];
  });
  return symbolsOf(sema, below);
}
