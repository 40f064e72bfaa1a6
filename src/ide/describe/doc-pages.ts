/** Where rustdoc puts the documentation of a definition. */
import type { Crate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type ItemData,
  PUBLIC,
  crateOf,
  exportsByDef,
  findAttr,
  indexOf,
  isDocHidden,
  isPrimitive,
  itemData,
  kindOf,
  parentOf,
  pathOf,
  rootModule,
  visibilityOf,
} from "../../names";
import { type Definition, definitionName, traitItemOf } from "../../semantics";
import { declaredType, tyData } from "../../types";
import { selfTypeItem } from "./declaration";

export interface DocPage {
  /** The folder on the web that holds the crate's own folder, with a closing slash. */
  readonly site: string;
  /** From there or from a local `doc` folder, such as `alloc/vec/struct.Vec.html#method.push`. */
  readonly path: string;
  readonly isStd: boolean;
}

const STD_SITE = "https://doc.rust-lang.org/stable/";

/** `kind` is `primitive` or `keyword`. */
export function languagePage(kind: string, name: string): DocPage {
  return { site: STD_SITE, path: `std/${kind}.${name}.html`, isStd: true };
}

function docsRootOf(db: Db, crate: Crate): string {
  if (crate.origin === "std") return STD_SITE;
  for (const { name, text } of itemData(db, rootModule(crate.id)).attrs) {
    const root = name === "doc" ? /html_root_url\s*=\s*"([^"]+?)\/?"/.exec(text ?? "")?.[1] : undefined;
    if (root !== undefined) return `${root}/`;
  }
  const packageName = crate.env.CARGO_PKG_NAME ?? crate.target?.package ?? crate.name;
  return `https://docs.rs/${packageName}/${crate.version ?? "latest"}/`;
}

function isDocumentedInPlace(db: Db, def: DefId): boolean {
  const parent = parentOf(db, def);
  if (parent === undefined) return true;
  return visibilityOf(db, def) === PUBLIC && !isDocHidden(itemData(db, def)) && isDocumentedInPlace(db, parent);
}

/** An item in a private module has its page where it is re-exported. */
function publicPath(db: Db, def: DefId, data: ItemData): string[] {
  const crate = db.crate(crateOf(def));
  if (data.kind === "macro" && findAttr(data, "macro_export")) return [crate.name, data.name];
  const exported = isDocumentedInPlace(db, def) ? undefined : exportsByDef(db, crate.id).get(def);
  const best = exported?.find(({ obscure }) => !obscure) ?? exported?.[0];
  return best ? [crate.name, ...best.modules, best.name] : pathOf(db, def);
}

function pageKind(data: ItemData): string {
  if (data.kind === "macro") return { call: "macro", attribute: "attr", derive: "derive" }[data.form];
  if (data.kind === "trait" && data.alias) return "traitalias";
  return data.kind === "typeAlias" ? "type" : data.kind === "const" ? "constant" : data.kind;
}

function anchored(page: DocPage | undefined, anchor: string): DocPage | undefined {
  return page && { ...page, path: `${page.path}#${anchor}` };
}

const BUILTIN_PAGES = new Set(["slice", "array", "pointer"]);

function memberPage(db: Db, def: DefId, data: ItemData, container: DefId): DocPage | undefined {
  const isInTrait = kindOf(db, container) === "trait";
  let kind = data.kind === "typeAlias" ? "associatedtype" : data.kind === "const" ? "associatedconstant" : data.kind;
  if (data.kind === "fn") kind = isInTrait && !data.hasBody ? "tymethod" : "method";
  const anchor = `${kind}.${data.name}`;
  const owner = selfTypeItem(db, container);
  if (kindOf(db, owner) !== "impl") return anchored(itemPage(db, owner), anchor);
  const declaration = traitItemOf(db, def);
  if (declaration !== undefined) return itemPage(db, declaration);
  const self = tyData(declaredType(db, container));
  const trait = self.kind === "dyn" && self.args.length > 0 ? tyData(self.args[0]) : undefined;
  if (trait?.kind === "traitRef") return anchored(itemPage(db, trait.def), anchor);
  return BUILTIN_PAGES.has(self.kind) ? anchored(languagePage("primitive", self.kind), anchor) : undefined;
}

function itemPage(db: Db, def: DefId): DocPage | undefined {
  const data = itemData(db, def);
  if (isPrimitive(def)) return languagePage("primitive", data.name);
  if (data.kind === "impl" || data.kind === "block") return undefined;
  const parent = parentOf(db, def);
  const container = parent === undefined ? "module" : kindOf(db, parent);
  if (container === "block") return undefined;
  if (parent !== undefined && container !== "module") return memberPage(db, def, data, parent);
  const crate = db.crate(crateOf(def));
  const names = indexOf(def) === 0 ? [crate.name] : publicPath(db, def, data);
  const file = data.kind === "module" ? "index.html" : `${pageKind(data)}.${names.pop()}.html`;
  return { site: docsRootOf(db, crate), path: [...names, file].join("/"), isStd: crate.origin === "std" };
}

/** Undefined for what has no page, such as a local. */
export function docPageOf(db: Db, definition: Definition): DocPage | undefined {
  if (definition.kind === "def") return itemPage(db, definition.def);
  if (definition.kind === "selfType") return itemPage(db, selfTypeItem(db, definition.owner));
  if (definition.kind === "helperAttribute") return itemPage(db, definition.owner);
  if (definition.kind !== "field") return undefined;
  const page = itemPage(db, definition.owner);
  const anchor = kindOf(db, definition.owner) === "variant" ? ".field" : "#structfield";
  return page && { ...page, path: `${page.path}${anchor}.${definitionName(db, definition)}` };
}
