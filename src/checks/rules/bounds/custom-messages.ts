/** The words that a trait's author chose for when it is not implemented. */
import type { Db } from "../../../inputs/db";
import { type Meta, parseNestedMetas } from "../../../macros";
import { crateOf, itemData, pathOf } from "../../../names";
import { type Predicate, type Reason, type TyId, displayType, genericsOf, isInteger, tyData } from "../../../types";
import { shortType } from "../../report";

export interface CustomMessage {
  readonly message: string | undefined;
  readonly label: string | undefined;
  readonly notes: readonly string[];
  readonly isStandard: boolean;
}

export interface Occasion {
  readonly reason: Reason;
  /** What a `?` there returns from, such as "a closure". */
  readonly within: string;
}

const DESUGARINGS: Partial<Record<Reason["kind"], string>> = {
  try: "QuestionMark",
  result: "QuestionMark",
  format: "FormatLiteral",
};

/** The ways in which a condition of `rustc_on_unimplemented` may name a type. */
function spellingsOf(db: Db, ty: TyId): string[] {
  const data = tyData(ty);
  const shown = displayType(db, ty);
  switch (data.kind) {
    case "adt": {
      const params = genericsOf(db, data.def).params.map(({ name }) => name);
      const path = pathOf(db, data.def).join("::") + (params.length > 0 ? `<${params.join(", ")}>` : "");
      return itemData(db, data.def).kind === "union" ? [path, "{union}"] : [path];
    }
    case "ref":
      return [shown, ...spellingsOf(db, data.args[0]).map((each) => `&${each}`)];
    case "slice":
      return ["[]", ...spellingsOf(db, data.args[0]).map((each) => `[${each}]`)];
    case "array":
      return ["[]", ...spellingsOf(db, data.args[0]).map((each) => `[${each}; _]`)];
    case "fnDef":
    case "fnPointer":
      return [shown.startsWith("unsafe") ? "unsafe fn" : "fn"];
    default:
      return isInteger(ty) || shown === "{integer}" ? [shown, "{integral}"] : [shown];
  }
}

/** From `#[diagnostic::on_unimplemented]`, or from std's own attribute, which has conditions too. */
export function customMessage(db: Db, bound: Predicate, { reason, within }: Occasion): CustomMessage | undefined {
  const data = tyData(bound);
  if (data.kind !== "traitRef") return undefined;
  const { attrs, name: traitName } = itemData(db, data.def);
  const entries = attrs.flatMap(({ name, text }) =>
    name.endsWith("on_unimplemented") ? parseNestedMetas(text ?? "()") : [],
  );
  if (entries.length === 0) return undefined;

  const params = new Map(genericsOf(db, data.def).params.map(({ name }, at) => [name, data.args[at]]));
  const words: Readonly<Record<string, string | undefined>> = {
    This: traitName,
    Trait: traitName,
    ItemContext: within,
  };
  const filled = (template: string): string =>
    template.replace(/\{\{|\}\}|\{(\w+)\}/g, (whole, name: string | undefined) => {
      const ty = name === undefined ? undefined : params.get(name);
      return name === undefined ? whole[0] : ty === undefined ? (words[name] ?? whole) : shortType(db, ty);
    });
  const holds = ({ path, args, value }: Meta): boolean => {
    const operands = parseNestedMetas(args ?? "()");
    if (path === "all" || path === "not") return operands.every(holds) === (path === "all");
    if (path === "any") return operands.some(holds);
    if (path === "from_desugaring") return DESUGARINGS[reason.kind] === value && value !== undefined;
    const self = tyData(data.args[0]);
    if (path === "crate_local") return self.kind === "adt" && !db.crate(crateOf(self.def)).readOnly;
    const ty = params.get(path);
    return ty !== undefined && value !== undefined && spellingsOf(db, ty).includes(filled(value));
  };

  // What a condition that holds says comes before the general words, and the first of each kind wins.
  const conditional = entries.flatMap(({ path, args }) => {
    const [condition, ...rest] = path === "on" ? parseNestedMetas(args ?? "()") : [];
    return condition && holds(condition) ? rest : [];
  });
  const texts = (key: string, among = [...conditional, ...entries]): string[] =>
    among.flatMap(({ path, value }) => (path === key && value ? filled(value) : []));
  // The general labels of std only repeat its messages, since the compiler prints them in another place.
  const isStandard = db.crate(crateOf(data.def)).origin === "std";
  const [label] = isStandard ? texts("label", conditional) : texts("label");
  return { message: texts("message")[0], label, notes: texts("note"), isStandard };
}
