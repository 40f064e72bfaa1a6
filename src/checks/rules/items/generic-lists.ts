/** Checks a list of generic parameters: their order, their names, and what their defaults and types may mention. */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, GenericParam, ItemData } from "../../../names";
import { type Report, siteOf } from "../../report";
import { namesMentioned } from "../../written";
import { genericParamPart } from "./parts";

const ID = "invalid-generic-param";

const hasDefault = (param: GenericParam): boolean => param.kind !== "lifetime" && param.default !== undefined;

function faultOf(db: Db, def: DefId, params: readonly GenericParam[], at: number): [string, string] | undefined {
  const param = params[at];
  const { name } = param;
  if (param.kind === "lifetime") {
    if (name === "'static") return ["E0262", "`'static` cannot be the name of a parameter"];
    const isLate = at > 0 && params[at - 1].kind !== "lifetime";
    return isLate ? [ID, "lifetime parameters must come before types and constants"] : undefined;
  }
  const kind = names.kindOf(db, def);
  const next = params.at(at + 1);
  if (hasDefault(param) && next && next.kind !== "lifetime" && !hasDefault(next) && kind !== "fn" && kind !== "impl")
    return [ID, `\`${name}\` has a default, so it must come after the parameters that have none`];
  const mentioned = namesMentioned(param.kind === "type" ? param.default : param.type);
  if (!mentioned?.size) return undefined;
  if (param.kind === "const") {
    const used = params.find((other) => other.kind !== "const" && mentioned.has(other.name));
    if (!used || names.usesFeature(db, names.crateOf(def), /generic_const/)) return undefined;
    return ["E0770", `the type of \`${name}\` cannot depend on \`${used.name}\``];
  }
  const ahead = params.slice(at).find((other) => other.kind === "type" && mentioned.has(other.name));
  if (ahead)
    return ["E0128", `the default of \`${name}\` cannot use \`${ahead.name}\`, which is not declared before it`];
  const isAdt = kind === "struct" || kind === "enum" || kind === "union";
  return isAdt && mentioned.has("Self") ? ["E0735", `the default of \`${name}\` cannot use \`Self\``] : undefined;
}

export function checkGenericList(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const params = "generics" in data ? data.generics.params : [];
  for (const at of params.keys()) {
    const fault = faultOf(db, def, params, at);
    if (!fault) continue;
    const [code, message] = fault;
    reports.push({ id: ID, code, message, site: siteOf(db, def), part: genericParamPart(db, def, at) });
  }
}
