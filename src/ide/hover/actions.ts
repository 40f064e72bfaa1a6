/** The places that a hover offers to go to. */
import { type DefId, isPrimitive, kindOf, pathOf } from "../../names";
import { Code, type Definition, type Semantics, type Target, targetOfItem } from "../../semantics";
import { type TyId, declaredType, displayTypeParts, fieldTypes, signatureOf } from "../../types";
import { selfTypeItem } from "../describe/declaration";
import { implementationsOf } from "../navigation/implementations";
import type { Card, HoverOptions } from "./card";

export interface HoverActions {
  /** Of the trait or type that is declared at `of`. */
  readonly implementations?: { readonly of: Target; readonly targets: readonly Target[] };
  /** The declaration whose references to offer. */
  readonly references?: Target;
  /** The types that the hover mentions, each with its path. */
  readonly types: readonly { readonly path: readonly string[]; readonly target: Target }[];
}

function typesOf(sema: Semantics, definition: Definition): readonly TyId[] {
  const { db } = sema;
  if (definition.kind === "local") return [new Code(sema, definition.owner).types.bindingTypes[definition.binding]];
  if (definition.kind === "field") return [fieldTypes(db, definition.owner)[definition.index]];
  if (definition.kind !== "def") return [];
  const kind = kindOf(db, definition.def);
  if (kind === "fn") return [...signatureOf(db, definition.def).params, signatureOf(db, definition.def).written];
  return kind === "const" || kind === "static" || kind === "typeAlias" ? [declaredType(db, definition.def)] : [];
}

export function actionsFor(sema: Semantics, cards: readonly Card[], wanted: HoverOptions["actions"]): HoverActions {
  const { db } = sema;
  const { definition } = cards[0];
  let def: DefId | undefined;
  if (definition?.kind === "def") def = definition.def;
  else if (definition?.kind === "selfType") def = selfTypeItem(db, definition.owner);
  const kind = def === undefined ? "" : kindOf(db, def);
  const declaration =
    def !== undefined && (wanted.implementations || wanted.references) ? targetOfItem(db, def) : undefined;
  const hasImpls = wanted.implementations && ["struct", "enum", "union", "trait"].includes(kind);
  const impls = hasImpls && def !== undefined ? implementationsOf(db, { kind: "def", def }) : undefined;

  const mentioned = (wanted.types ? cards : [])
    .flatMap((card) => card.types ?? (card.definition ? typesOf(sema, card.definition) : []))
    .flatMap((type) => displayTypeParts(db, type))
    .flatMap((part) => (part.def === undefined || isPrimitive(part.def) || part.def === def ? [] : [part.def]));
  return {
    implementations: declaration &&
      impls && { of: declaration, targets: impls.flatMap((impl) => targetOfItem(db, impl) ?? []) },
    references: wanted.references && kind === "fn" ? declaration : undefined,
    types: [...new Set(mentioned)].flatMap((each) => {
      const target = targetOfItem(db, each);
      return target ? [{ path: pathOf(db, each), target }] : [];
    }),
  };
}
