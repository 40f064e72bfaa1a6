/** What each built-in derive does, written as a person would. */
import type * as ast from "../../../../syntax";
import { methodsOn, tyData } from "../../../../types";
import { block } from "../../../edit";
import type { AssistContext } from "../../context";
import { freshName, wordsIn } from "../../common/fresh-name";
import { stdVariantPath } from "../../common/std-enums";
import { fnText, implementsCore } from "./impls";
import { type Field, type RecordNode, anyOf, writtenFields, recordText } from "./records";

/** Where each trait lives in `core`. */
export const DERIVABLE: Readonly<Record<string, string | undefined>> = {
  Clone: "clone::Clone",
  Copy: "marker::Copy",
  Debug: "fmt::Debug",
  Default: "default::Default",
  Eq: "cmp::Eq",
  Hash: "hash::Hash",
  Ord: "cmp::Ord",
  PartialEq: "cmp::PartialEq",
  PartialOrd: "cmp::PartialOrd",
};

/** A field of `self`, and the same one of `other`. */
interface Operand {
  readonly field: Field;
  readonly left: string;
  readonly right: string;
  /** `&` for a place, and nothing for a binding, which is a reference already. */
  readonly borrow: string;
}

type Writer = (operands: readonly Operand[], record: RecordNode, path: string) => string;

const LONGEST_CHAIN = 70;

export function defaultAttribute(variant: ast.Variant): ast.Attr | undefined {
  return variant.attrs.find(({ pathText }) => pathText === "default");
}

export class DeriveWriter {
  constructor(
    private readonly ctx: AssistContext,
    private readonly adt: ast.Struct | ast.Enum,
    /** As in `DERIVABLE`. */
    private readonly trait: string,
  ) {}

  /** Undefined for a trait that has nothing to write. */
  method(): string | undefined {
    const fn = (header: string, body: string): string => fnText(this.ctx, header, ...(body ? [body] : [])).text;
    switch (this.trait) {
      case "clone::Clone":
        return fn("fn clone(&self) -> Self", this.clone());
      case "default::Default":
        return fn("fn default() -> Self", this.default());
      case "fmt::Debug":
        return fn(
          `fn fmt(&self, f: &mut ${this.path("fmt::Formatter")}<'_>) -> ${this.path("fmt::Result")}`,
          this.debug(),
        );
      case "hash::Hash": {
        const words = wordsIn(this.adt.text);
        const hasher = freshName("H", (name) => words.has(name));
        return fn(`fn hash<${hasher}: ${this.path("hash::Hasher")}>(&self, state: &mut ${hasher})`, this.hash());
      }
      case "cmp::PartialEq":
        return fn("fn eq(&self, other: &Self) -> bool", this.equality());
      case "cmp::Ord":
        return fn(`fn cmp(&self, other: &Self) -> ${this.path("cmp::Ordering")}`, this.order("cmp"));
      case "cmp::PartialOrd": {
        const result = `${this.path("option::Option")}<${this.path("cmp::Ordering")}>`;
        return fn(`fn partial_cmp(&self, other: &Self) -> ${result}`, this.order("partial_cmp"));
      }
      default:
        return undefined;
    }
  }

  private path(item: string): string {
    return this.ctx.corePath(item, this.adt);
  }

  private get variants(): readonly ast.Variant[] {
    return (this.adt.kind === "Enum" && this.adt.variantList?.variants) || [];
  }

  private braced(lines: readonly string[]): string {
    return block(lines, this.ctx.indentUnit).text;
  }

  private chain(links: readonly string[], separator = ""): string {
    const line = links.join(separator);
    return line.length <= LONGEST_CHAIN ? line : links.join(`\n${this.ctx.indentUnit}${separator.trimStart()}`);
  }

  /** A method call where that surely reaches the trait's method for the field's own type. */
  private call({ field, left, borrow }: Operand, method: string, ...args: string[]): string {
    const { ctx } = this;
    const trait = ctx.coreItem(this.trait);
    const rivals =
      field.type === undefined ? [] : methodsOn(ctx.db, ctx.scopeAt(field.node), field.type, { name: method });
    const isPlain =
      field.type !== undefined &&
      tyData(field.type).kind !== "ref" &&
      rivals.every((each) => each.trait === trait || each.derefs > 0);
    return isPlain
      ? `${left}.${method}(${args.join(", ")})`
      : `${this.path(this.trait)}::${method}(${[borrow + left, ...args].join(", ")})`;
  }

  private arm(pattern: string, value: string): string {
    return `${pattern} => ${value === "" ? "{}" : /;$|^match /.test(value) ? this.braced([value]) : `${value},`}`;
  }

  /** The struct's code, or a `match` with that of each variant. With `otherwise`, it is about `self` and `other`. */
  private each(write: Writer, otherwise?: string): string {
    const { ctx, adt } = this;
    if (adt.kind === "Struct") {
      const operands = writtenFields(ctx, adt).map((field) => ({
        field,
        left: `self.${field.name}`,
        right: `other.${field.name}`,
        borrow: "&",
      }));
      return write(operands, adt, "Self");
    }
    const arms = this.variants.map((variant) => {
      const fields = writtenFields(ctx, variant);
      const operands = fields.map((field): Operand => {
        const isNamed = field.node.kind === "RecordField";
        const suffix = isNamed ? `_${field.name.replace(/^r#/, "")}` : field.name;
        const keepsName = isNamed && !/^(f|state)$/.test(field.name);
        const left = otherwise !== undefined ? `l${suffix}` : keepsName ? field.name : `field${suffix}`;
        return { field, left, right: `r${suffix}`, borrow: "" };
      });
      const path = `Self::${variant.name?.text}`;
      const side = (name: "left" | "right"): string =>
        recordText(
          path,
          variant,
          operands.map((operand) => operand[name]),
        );
      return this.arm(
        otherwise === undefined ? side("left") : `(${side("left")}, ${side("right")})`,
        write(operands, variant, path),
      );
    });
    if (otherwise === undefined) return `match self ${this.braced(arms)}`;
    return `match (self, other) ${this.braced(arms.length > 1 ? [...arms, `_ => ${otherwise},`] : arms)}`;
  }

  private value(path: string, record: RecordNode, parts: readonly string[]): string {
    const line = recordText(path, record, parts);
    if (line.length <= LONGEST_CHAIN || record.fieldList?.kind !== "RecordFieldList") return line;
    const rows = record.fieldList.fields.map(({ name }, index) => `${name?.text}: ${parts[index]},`);
    return `${path} ${this.braced(rows)}`;
  }

  private clone(): string {
    return this.each((operands, record, path) =>
      this.value(
        path,
        record,
        operands.map((each) => this.call(each, "clone")),
      ),
    );
  }

  private default(): string {
    const { adt } = this;
    if (adt.kind === "Enum") return `Self::${this.variants.find(defaultAttribute)?.name?.text}`;
    return this.value(
      "Self",
      adt,
      writtenFields(this.ctx, adt).map(() => `${this.path(this.trait)}::default()`),
    );
  }

  private debug(): string {
    return this.each((operands, record) => {
      const name = `"${record.name?.ident}"`;
      if (operands.length === 0) return `f.write_str(${name})`;
      const isTuple = record.fieldList?.kind === "TupleFieldList";
      const links = operands.map(({ field, left, borrow }) => {
        const isSized = field.type === undefined || implementsCore(this.ctx, field.node, field.type, "marker::Sized");
        return `.field(${isTuple ? "" : `"${field.name.replace(/^r#/, "")}", `}${isSized ? "" : "&"}${borrow}${left})`;
      });
      return this.chain([`f.${isTuple ? "debug_tuple" : "debug_struct"}(${name})`, ...links, ".finish()"]);
    });
  }

  private hash(): string {
    const tag = this.variants.length > 1 ? [`${this.path("mem::discriminant")}(self).hash(state);`] : [];
    const hasFields = this.adt.kind === "Struct" || this.variants.some(({ fieldList }) => fieldList);
    const fields = hasFields
      ? [this.each((operands) => operands.map((each) => `${this.call(each, "hash", "state")};`).join("\n"))]
      : [];
    return [...tag, ...fields].join("\n");
  }

  private equality(): string {
    if (this.variants.length > 1 && !this.variants.some(({ fieldList }) => fieldList)) {
      const tag = this.path("mem::discriminant");
      return `${tag}(self) == ${tag}(other)`;
    }
    return this.each(
      (operands) =>
        this.chain(
          operands.map(({ left, right }) => `${left} == ${right}`),
          " && ",
        ) || "true",
      "false",
    );
  }

  private order(method: "cmp" | "partial_cmp"): string {
    const equal = this.path("cmp::Ordering") + "::Equal";
    const tie = method === "cmp" ? equal : `${stdVariantPath(this.ctx, "Some", this.adt)}(${equal})`;
    const compare: Writer = (operands) => {
      const steps = operands.map((each) => this.call(each, method, each.borrow + each.right));
      if (steps.length === 0) return tie;
      if (method === "cmp")
        return this.chain(steps.map((step, index) => (index === 0 ? step : `.then_with(|| ${step})`)));
      const decided = this.braced([`${tie} => {}`, "order => return order,"]);
      return steps.map((step, index) => (index === steps.length - 1 ? step : `match ${step} ${decided}`)).join("\n");
    };
    if (this.variants.length < 2) return this.each(compare, "");
    const ranks = this.variants.map((variant, index) => `${anyOf(variant)} => ${index},`);
    const rank = `let rank = |value: &Self| match value ${this.braced(ranks)};`;
    const byRank = `rank(self).${method}(&rank(other))`;
    return `${rank}\n${this.variants.some(({ fieldList }) => fieldList) ? this.each(compare, byRank) : byRank}`;
  }
}
