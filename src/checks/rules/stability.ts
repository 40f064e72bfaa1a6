/** Decides whether code may use something that is deprecated, or unstable in std. `user` is the item that does. */
import type { Db } from "../../inputs/db";
import { parseNestedMetas } from "../../macros";
import * as names from "../../names";
import { type Attr, type DefId, crateOf, findAttr } from "../../names";
import { defineQuery } from "../../query";
import type { Report } from "../report";

export type Details = Pick<Report, "id" | "message">;

/** An item's attribute. Those at the top of a module's file count too. */
function attrOf(db: Db, def: DefId, name: string): Attr | undefined {
  const data = names.itemData(db, def);
  const attrs = data.kind === "module" ? names.declaredScope(db, def).fileAttrs : undefined;
  return findAttr(data, name) ?? (attrs && findAttr({ attrs }, name));
}

/** The item whose `#[deprecated]` holds for this one: itself, or the nearest around it. */
function deprecatedBy(db: Db, def: DefId): DefId | undefined {
  if (names.isPrimitive(def)) return undefined;
  if (names.isModuleKind(names.kindOf(db, def))) return moduleDeprecatedBy(db, def);
  const parent = names.parentOf(db, def);
  return attrOf(db, def, "deprecated") ? def : parent === undefined ? undefined : deprecatedBy(db, parent);
}

const moduleDeprecatedBy = defineQuery("moduleDeprecatedBy", {
  compute(db: Db, module: DefId): DefId | undefined {
    const parent = names.kindOf(db, module) === "block" ? names.ownerOfBlock(db, module) : names.parentOf(db, module);
    return attrOf(db, module, "deprecated") ? module : parent === undefined ? undefined : deprecatedBy(db, parent);
  },
});

function deprecation(db: Db, user: DefId, used: DefId, what: string, attr: Attr | undefined): Details | undefined {
  const text = attr?.text;
  const metas = text?.startsWith("(") ? parseNestedMetas(text) : undefined;
  const valueOf = (key: string): string | undefined => metas?.find(({ path }) => path === key)?.value;
  if (valueOf("since") === "TBD") return undefined;
  // Only std can name a later version to deprecate from, also where its sources are the user's own project.
  if (text?.includes("since") && (isInStd(db, used) || names.usesFeature(db, crateOf(used), /\bstaged_api\b/))) {
    const since = Number(/^1\.(\d+)/.exec(valueOf("since") ?? "")?.[1]);
    if (!(since <= (db.crate(crateOf(user)).compiler?.minor ?? 0))) return undefined;
  }
  const note = (metas ? valueOf("note") : text)?.replace(/\s+/g, " ").trim();
  return { id: "deprecated", message: `${what} is deprecated${note ? `: ${note}` : ""}` };
}

/** Code may use what is deprecated by the same attribute as itself. */
function deprecatedUse(db: Db, user: DefId, used: DefId, what?: string): Details | undefined {
  const origin = deprecatedBy(db, used);
  if (origin === undefined || origin === deprecatedBy(db, user)) return undefined;
  return deprecation(db, user, used, what ?? `\`${names.nameOf(db, used)}\``, attrOf(db, origin, "deprecated"));
}

/** For what has an `#[unstable]`. */
function instability(db: Db, user: DefId, what: string): Details | undefined {
  if (!db.crate(crateOf(user)).compiler?.isStable || names.usesFeature(db, crateOf(user))) return undefined;
  return { id: "unstable-item", message: `${what} is unstable, so it needs a nightly toolchain` };
}

export function isInStd(db: Db, def: DefId): boolean {
  return !names.isPrimitive(def) && db.crate(crateOf(def)).origin === "std";
}

/** Only an item's own attribute counts: a stable one may be defined in an unstable module. */
export function unstableUse(db: Db, user: DefId, used: DefId): Details | undefined {
  const isUnstable = isInStd(db, used) && attrOf(db, used, "unstable");
  return isUnstable ? instability(db, user, `\`${names.nameOf(db, used)}\``) : undefined;
}

export function judgeItemUse(db: Db, user: DefId, used: DefId): Details | undefined {
  return unstableUse(db, user, used) ?? deprecatedUse(db, user, used);
}

/** A macro does not take on the deprecation of its module. */
export function judgeMacroUse(db: Db, user: DefId, macro: DefId): Details | undefined {
  const attr = attrOf(db, macro, "deprecated");
  return (
    unstableUse(db, user, macro) ?? (attr && deprecation(db, user, macro, `\`${names.nameOf(db, macro)}!\``, attr))
  );
}

export function judgeFieldUse(db: Db, user: DefId, holder: DefId, field: names.Field): Details | undefined {
  const [what, attr] = [`the field \`${field.name}\``, findAttr(field, "deprecated")];
  if (findAttr(field, "unstable") && isInStd(db, holder)) return instability(db, user, what);
  return attr ? deprecation(db, user, holder, what, attr) : deprecatedUse(db, user, holder, what);
}
