/**
 * What a check finds.
 *
 * Invariant: a report holds no offset, so it stays valid while the text around its item changes. It gets
 * its range in a file only when it is shown.
 */
import type { FilePath, TextRange } from "../base/text";
import type { BorrowFinding, FlowFinding } from "../flow";
import type { Db } from "../inputs/db";
import { type DefId, type SourceId, addressOf, bodyWithMap, sourceOf } from "../names";
import type { Path, SyntaxNode } from "../syntax";
import { type BodyNode, type Failure, type Reason, type TyId, displayType } from "../types";
import type { DiagnosticId } from "./catalogue";

/** An item or macro call. */
export interface EntrySite {
  readonly source: SourceId;
  readonly key: string;
}

export type Site =
  | EntrySite
  | { readonly owner: DefId; readonly at: BodyNode }
  /** The call, attribute or derive behind it. */
  | { readonly expansion: SourceId };

/** Narrows a site's node to what is underlined. Where it gives nothing, nothing is shown. */
export type Part = (node: SyntaxNode) => TextRange | readonly TextRange[] | undefined;

/** Another place that explains a report: the first of two definitions, or the bound that is not met. */
export interface Related {
  /** A definition stands for its declaration, which may be in a library. */
  readonly at: Site | DefId;
  readonly part?: Part;
  readonly message: string;
}

/** What the quick fixes need beyond the place. */
export interface Clues {
  /** Finds an existing name that is close to the one written. That tries every candidate, so it waits until asked. */
  readonly similar?: () => string | undefined;
  /** The name in the conventional case. */
  readonly conventional?: string;
  readonly expected?: TyId;
  readonly actual?: TyId;
  /** The bound that does not hold, and why it has to. */
  readonly unmet?: { readonly failure: Failure; readonly reason: Reason };
  readonly borrow?: BorrowFinding;
  readonly flow?: FlowFinding;
  /** The struct that lacks a field, or the item that does not match its trait. */
  readonly def?: DefId;
  /** Where the variable is declared. */
  readonly declaration?: Site;
  /** Where a module's file may be. */
  readonly files?: readonly FilePath[];
  /** There is a method of the field's name, or a field of the method's. */
  readonly otherKindExists?: boolean;
}

export interface Report extends Clues {
  readonly id: DiagnosticId;
  /** Where the definition has several codes; by default its first. */
  readonly code?: string;
  readonly message: string;
  readonly site: Site;
  readonly part?: Part;
  readonly related?: readonly Related[];
  /** Where a macro wrote the site: expansions around it, innermost first. The first call that the user wrote is marked. */
  readonly orCalls?: readonly SourceId[];
}

export function siteOf(db: Db, def: DefId): EntrySite {
  const { source, key } = addressOf(db, def);
  return { source, key };
}

/** The file, body or expansion that a site is written in. */
export function sourceOfSite(db: Db, site: Site): SourceId {
  if (!("owner" in site)) return "key" in site ? site.source : site.expansion;
  const { map } = bodyWithMap(db, site.owner);
  return ("expr" in site.at ? map.exprs[site.at.expr] : map.pats[site.at.pat]).source;
}

/** The expansions around `inner`, innermost first, that are not also around one of `outside`. */
export function expansionsAround(db: Db, inner: SourceId, outside: readonly SourceId[] = []): SourceId[] {
  const shared = new Set(outside.flatMap((source) => expansionsAround(db, source)));
  const found: SourceId[] = [];
  for (let at: SourceId | undefined = inner; at !== undefined && !shared.has(at);) {
    const { kind, parent } = sourceOf(db, at);
    if (kind !== "expansion") break;
    found.push(at);
    at = parent;
  }
  return found;
}

/** The name that an item or binding declares, or that a method call or field access uses. */
export const namePart: Part = (node) => node.children.find(({ kind }) => kind === "Name" || kind === "NameRef");

export const writtenPath = (node: SyntaxNode): Path | undefined => ("path" in node ? node.path : undefined);

/** The name after the dot, or the last one of the path. */
export const memberPart: Part = (node) => writtenPath(node)?.segments.at(-1)?.nameRef ?? namePart(node);

/** "`a`, `b` and `c`", cut short when long. */
export function quotedList(names: readonly string[]): string {
  const shown = names.slice(0, names.length > 4 ? 3 : 4).map((name) => `\`${name}\``);
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Past this, the rest of a type's parts are left out. */
const MAX_TYPE_LENGTH = 80;

export function shortType(db: Db, ty: TyId): string {
  return displayType(db, ty, { maxLength: MAX_TYPE_LENGTH }).replaceAll("{unknown}", "_");
}

export function quotedType(db: Db, ty: TyId): string {
  return `\`${shortType(db, ty)}\``;
}
