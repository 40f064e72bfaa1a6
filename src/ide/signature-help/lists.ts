/** The signature that each kind of list is written against. */
import { type DefId, itemData, kindOf, membersOf, nameOf, parentOf } from "../../names";
import { type Located, type Semantics, beside, exprAt, patAt, scopeAt } from "../../semantics";
import type * as ast from "../../syntax";
import {
  type ItemRef,
  type TyId,
  UNIT,
  displayType,
  fieldTypes,
  hasUnknown,
  normalize,
  tyData,
  stripReferences,
  substitute,
  supertraits,
} from "../../types";
import { type FnSignature, calleeOf, fnSignature, genericParamText, typeText } from "../describe";
import { listWithRanges } from "../describe/fn-signature";
import { genericTargetOf } from "../describe/generic-arguments";
import { fieldNamedBy } from "../describe/record-fields";

export interface ListCursor {
  readonly list: Located;
  /** How many commas precede the cursor. */
  readonly index: number;
  /** One more than the number of commas. */
  readonly count: number;
  /** What is written between the commas around the cursor. */
  readonly element: ast.SyntaxNode | undefined;
}

export interface Help extends FnSignature {
  readonly active: number;
  /** Whose documentation goes with it. */
  readonly def?: DefId;
}

function show(sema: Semantics, at: Located, type: TyId): string {
  const scope = scopeAt(sema, at);
  return displayType(sema.db, normalize(sema.db, scope, type), { scope, lifetimes: true }).replaceAll("{unknown}", "_");
}

/** A struct or variant, with the types that its fields have here. */
function constructorHelp(
  sema: Semantics,
  at: Located,
  { def, args }: ItemRef,
  isRecord: boolean,
  active: number,
): Help | undefined {
  const { db } = sema;
  const data = itemData(db, def);
  if (!("fields" in data)) return undefined;
  const fields = data.fields.map((field, index) => {
    const type = substitute(fieldTypes(db, def)[index], args);
    return (isRecord ? `${field.name}: ` : "") + (hasUnknown(type) ? typeText(field.type) : show(sema, at, type));
  });
  const title =
    data.kind === "variant"
      ? `enum ${nameOf(db, parentOf(db, def) ?? def)}::${data.name}`
      : `${data.kind} ${data.name}`;
  return { ...listWithRanges(title + (isRecord ? " { " : "("), fields, isRecord ? " }" : ")"), active, def };
}

function callHelp(sema: Semantics, call: Located<ast.CallExpr | ast.MethodCallExpr>, active: number): Help | undefined {
  const callee = calleeOf(sema, call);
  if (!callee) return undefined;
  const { def, params, returns, names } = callee;
  const data = def === undefined ? undefined : itemData(sema.db, def);
  if (def !== undefined && data?.kind !== "fn")
    return constructorHelp(sema, call, { def, args: tyData(callee.type).args }, false, active);
  if (data?.kind === "fn") {
    // A closure's type says less than the bound that it has to meet, and so does a type that is still unknown.
    const isTelling = (type: TyId): boolean =>
      !hasUnknown(type) && !["closure", "fnDef", "opaque"].includes(tyData(type).kind);
    const types = [...params, returns].map((type, index) =>
      isTelling(type) && data.params[index]?.type.kind !== "impl" ? show(sema, call, type) : undefined,
    );
    const signature = fnSignature(data, { withBounds: true, types });
    return { text: signature.text, params: signature.params.slice(callee.receivers), active, def };
  }
  const pieces = params.map(
    (type, index) => (names[index] === undefined ? "" : `${names[index]}: `) + show(sema, call, type),
  );
  const head =
    tyData(callee.type).kind === "fnPointer"
      ? "fn"
      : (/Fn\w*(?=\()/.exec(show(sema, call, callee.type))?.[0].replace(/^/, "impl ") ?? "impl Fn");
  return {
    ...listWithRanges(`${head}(`, pieces, returns === UNIT ? ")" : `) -> ${show(sema, call, returns)}`),
    active,
  };
}

function genericsHelp(
  sema: Semantics,
  list: Located<ast.GenericArgList>,
  { index, element }: ListCursor,
): Help | undefined {
  const { db } = sema;
  const target = genericTargetOf(sema, list);
  const data = target && itemData(db, target.def);
  if (!target || !data || !("generics" in data)) return undefined;
  const associated = (data.kind === "trait" ? supertraits(db, target.def) : [])
    .flatMap((trait) => membersOf(db, trait).ids.filter((id) => kindOf(db, id) === "typeAlias"))
    .map((id) => nameOf(db, id));
  const pieces = [
    ...target.params.map((param) => genericParamText(param, data.generics)),
    ...associated.map((name) => `${name} = …`),
  ];
  if (pieces.length === 0) return undefined;
  const bound = element?.kind === "AssocTypeArg" ? associated.indexOf(element.nameRef?.ident ?? "") : -1;
  const active = bound >= 0 ? target.params.length + bound : index + target.skipped;
  return {
    ...listWithRanges(`${data.kind === "typeAlias" ? "type" : data.kind} ${data.name}<`, pieces, ">"),
    active,
    def: target.def,
  };
}

function constructorOf(sema: Semantics, owner: Located): ItemRef | undefined {
  const { node } = owner;
  const pat =
    node.kind === "RecordPat" || node.kind === "TupleStructPat" ? patAt(sema, beside(owner, node)) : undefined;
  const expr = node.kind === "RecordExpr" ? exprAt(sema, owner) : undefined;
  return pat ? pat.code.types.patPaths.get(pat.pat) : expr?.code.types.exprPaths.get(expr.expr);
}

/** The active field is the one under the cursor, or else the first that is still missing. */
function recordHelp(sema: Semantics, record: Located, { list, element }: ListCursor): Help | undefined {
  const constructor = constructorOf(sema, record);
  const data = constructor && itemData(sema.db, constructor.def);
  if (!constructor || !data || !("fields" in data)) return undefined;
  const names = data.fields.map(({ name }) => name);
  const written = list.node.children.map(fieldNamedBy);
  const typed = fieldNamedBy(element) ?? "";
  const missing = names.filter((name) => !written.includes(name));
  const active = names.includes(typed) ? typed : (missing.find((name) => name.startsWith(typed)) ?? missing[0]);
  return constructorHelp(sema, record, constructor, true, active === undefined ? names.length : names.indexOf(active));
}

/** Past a `..`, the elements of a pattern count from the end. */
function positionInPattern({ list: { node }, index, count }: ListCursor, length: number): number {
  const rest =
    node.kind === "TuplePat" || node.kind === "TupleStructPat"
      ? node.fields.findIndex(({ kind }) => kind === "RestPat")
      : -1;
  return rest >= 0 && index > rest ? Math.max(length - (count - index), 0) : index;
}

function tupleHelp(sema: Semantics, cursor: ListCursor, candidates: readonly TyId[]): Help | undefined {
  const type = candidates.map(stripReferences).find((each) => tyData(each).kind === "tuple" && each !== UNIT);
  if (type === undefined) return undefined;
  const pieces = tyData(type).args.map((element) => show(sema, cursor.list, element));
  return { ...listWithRanges("(", pieces, ")"), active: positionInPattern(cursor, pieces.length) };
}

/** A pattern that is still too short has no type of its own, so that of the value is asked for too. */
function matchedValue(pat: ast.SyntaxNode): ast.Expr | undefined {
  const { parent } = pat;
  if (parent?.kind === "LetStmt") return parent.initializer;
  if (parent?.kind === "LetExpr") return parent.expr;
  return parent?.kind === "MatchArm" ? parent.closest("MatchExpr")?.scrutinee : undefined;
}

export function helpFor(sema: Semantics, cursor: ListCursor): Help | undefined {
  const { list, index } = cursor;
  const { node } = list;
  const { parent } = node;
  switch (node.kind) {
    case "ArgList":
      return parent?.kind === "CallExpr" || parent?.kind === "MethodCallExpr"
        ? callHelp(sema, beside(list, parent), index)
        : undefined;
    case "GenericArgList":
      return genericsHelp(sema, beside(list, node), cursor);
    case "RecordExprFieldList":
    case "RecordPatFieldList":
      return parent && recordHelp(sema, beside(list, parent), cursor);
    case "TupleStructPat": {
      const constructor = constructorOf(sema, list);
      const help = constructor && constructorHelp(sema, list, constructor, false, index);
      return help && { ...help, active: positionInPattern(cursor, help.params.length) };
    }
    case "TuplePat":
    case "ParenPat": {
      const value = matchedValue(node);
      const matched = value && exprAt(sema, beside(list, value));
      const found = patAt(sema, beside(list, node));
      const types = [matched?.code.types.exprTypes[matched.expr], found?.code.types.patTypes[found.pat]];
      return tupleHelp(
        sema,
        cursor,
        types.filter((type) => type !== undefined),
      );
    }
    default: {
      const found = exprAt(sema, list);
      if (!found) return undefined;
      const { expectedTypes, exprTypes } = found.code.types;
      return tupleHelp(sema, cursor, [
        expectedTypes[found.expr],
        ...(node.kind === "TupleExpr" ? [exprTypes[found.expr]] : []),
      ]);
    }
  }
}
