/** Checks what a function may be where it stands: in a trait, in an `extern` block, or as `main`. */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, FnData } from "../../../names";
import { type Part, type Report, namePart, siteOf } from "../../report";
import { paramAt } from "./parts";

type Fault = [code: string, message: string, part: Part];

const keyword =
  (word: string): Part =>
  (node) =>
    node.token(word);

function isMain(db: Db, def: DefId): boolean {
  const id = names.crateOf(def);
  const { kind, parent, name } = names.addressOf(db, def);
  if (kind !== "fn" || name !== "main" || parent !== names.rootModule(id)) return false;
  // A test harness brings its own, so there the function is judged only if it is the same without tests.
  const isBinary = db.crate(id).target?.kind === "bin";
  const text = names.sourceText(db, names.rootSource(id));
  return isBinary && !/\bno_main\b/.test(text) && !/\bcfg(_attr)?\b/.test(names.textOfItem(db, def));
}

function mainFault({ async, generics, params }: FnData): Fault | undefined {
  if (async) return ["E0752", "`main` cannot be `async` without a runtime's attribute on it", keyword("async")];
  if (generics.params.length > 0) return ["E0131", "`main` cannot have generic parameters", namePart];
  if (generics.predicates.length > 0) return ["E0646", "`main` cannot have a where clause", namePart];
  return params.length > 0 ? ["E0580", "`main` takes no parameters; see `std::env::args`", namePart] : undefined;
}

function faultOf(db: Db, def: DefId, data: FnData): Fault | undefined {
  const parent = names.itemData(db, names.parentOf(db, def) ?? def);
  const isOfTrait = parent.kind === "trait" || (parent.kind === "impl" && parent.trait !== undefined);
  if (data.const && isOfTrait) return ["E0379", "a function of a trait cannot be `const`", keyword("const")];
  if (data.hasBody) return isMain(db, def) && !names.findAttr(data, "test") ? mainFault(data) : undefined;

  const isForeign = parent.kind !== "trait" && parent.kind !== "impl" && data.abi !== undefined && data.unsafe;
  const index = data.params.findIndex(({ pattern }) => pattern !== undefined && /^[([&]|[)}]$/.test(pattern));
  const patternPart: Part = (node) => {
    const param = paramAt(db, def, index, node);
    return param?.kind === "Param" && param.pat?.kind !== "MacroPat" ? param.pat : undefined;
  };
  if (index >= 0 && (isForeign || parent.kind === "trait"))
    return [isForeign ? "E0130" : "E0642", "a function without a body can only name its parameters", patternPart];
  const isGeneric = data.generics.params.some(({ kind }) => kind !== "lifetime");
  if (!isForeign || !isGeneric || names.usesFeature(db, names.crateOf(def), /intrinsics/)) return undefined;
  return ["E0044", "a function in an `extern` block cannot be generic", namePart];
}

export function checkFunction(db: Db, def: DefId, data: FnData, reports: Report[]): void {
  const fault = faultOf(db, def, data);
  if (!fault) return;
  const [code, message, part] = fault;
  reports.push({ id: "invalid-function", code, message, site: siteOf(db, def), part });
}
