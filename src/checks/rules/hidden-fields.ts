/** Finds the uses of a struct that need a private field without naming it: its constructor, and `..base`. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Body, Path, Scope } from "../../names";
import { type BodyNode, inferBody } from "../../types";
import { isSeenAsCompiled, isSurelyResolved } from "../silence/declarations";
import { type Report, namePart, quotedList } from "../report";

/** Words a path whose value is out of reach, if it names a tuple or unit struct that can itself be seen. */
export function hiddenConstructor(
  db: Db,
  scope: Scope,
  path: Path,
  isPattern: boolean,
): Omit<Report, "site"> | undefined {
  const target = names.resolvePath(db, scope, path, "type")?.target;
  const data = target?.kind === "def" ? names.itemData(db, target.def) : undefined;
  if (target?.kind !== "def" || data?.kind !== "struct" || data.shape === "record") return undefined;
  if (!names.isVisibleFrom(db, names.visibilityOf(db, target.def), scope.module)) return undefined;
  const cause = names.findAttr(data, "non_exhaustive") ? "is `non_exhaustive`" : "has private fields";
  return {
    id: "private-item",
    message: `\`${data.name}\` ${cause}, so it cannot be ${isPattern ? "taken apart" : "constructed"} here`,
    related: [{ at: target.def, part: namePart, message: `\`${data.name}\` is declared here` }],
  };
}

export function checkUpdates(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  for (const [expr, { def }] of inferBody(db, body.owner).exprPaths) {
    const literal = body.exprs[expr];
    if (literal.kind !== "record" || literal.base === undefined) continue;
    const [data, scope] = [names.itemData(db, def), scopeAt({ expr })];
    const given = new Set(literal.fields.map(({ name }) => name));
    const hidden = (data.kind === "struct" ? data.fields : []).flatMap(({ name }, at) =>
      given.has(name) || names.isVisibleFrom(db, names.fieldVisibility(db, def, at), scope.module) ? [] : name,
    );
    if (hidden.length === 0 || !isSeenAsCompiled(db, def) || !isSurelyResolved(db, scope, literal.path)) continue;
    reports.push({
      id: "private-field",
      code: "E0451",
      message: `\`..\` would copy ${quotedList(hidden)}, which \`${data.name}\` keeps private`,
      site: { owner: body.owner, at: { expr } },
      part: (node) => (node.kind === "RecordExpr" ? node.fieldList?.token("..") : undefined),
    });
  }
}
