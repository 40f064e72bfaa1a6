/** Writes types for new signatures, with the lifetimes that inference does not keep. */
import { isKind } from "../../../../base/tags";
import type { Db } from "../../../../inputs/db";
import { type DefId, itemData, nameOf, parentOf } from "../../../../names";
import { type TyId, genericsOf, someType, tyData } from "../../../../types";
import { Printer } from "../../../../types/display/printer";
import { ANY, type Region, type RegionTy, hasLifetimes, lifetimeCount } from "../../../../types/regions";

export interface TypeStyle {
  /** For a reference that is the whole type. Elided by default. */
  readonly outer?: string;
  /** For every other place that takes a lifetime. */
  readonly inner?: string;
  /** The type with its regions, to give each lifetime a name of its own. */
  readonly regions?: { readonly type: RegionTy; nameOf(region: Region): string | undefined };
  /** What to call a trait's `Self`. */
  readonly selfName?: string;
  /** Where `impl Trait` is allowed, and means something close enough. */
  readonly position?: "parameter" | "result";
}

class TypeWriter extends Printer {
  private depth = 0;
  private signatures = 0;
  private implTraits = 0;
  /** The parts of the enclosing type that are still to be written. */
  private pending: RegionTy[];
  /** Stands for every lifetime in the bounds of the `impl Trait` that is being written. */
  private captured: Region = ANY;
  /** The lifetime of the reference whose pointee comes next. */
  private behind: string | undefined;

  constructor(
    db: Db,
    module: DefId,
    private readonly style: TypeStyle,
  ) {
    super(db, { sourceModule: module });
    this.pending = style.regions ? [style.regions.type] : [];
  }

  override signature(params: readonly TyId[], returns: TyId, variadic?: boolean): void {
    this.signatures++;
    const lent = params.filter((param) => hasLifetimes(this.db, param)).length;
    if (hasLifetimes(this.db, returns) && lent !== 1) this.isUnnameable = true;
    super.signature(params, returns, variadic);
    this.signatures--;
  }

  private takesLifetime(trait: DefId | undefined): boolean {
    const data = trait === undefined ? undefined : itemData(this.db, trait);
    return data?.kind === "trait" && data.generics.params.some(({ kind }) => kind === "lifetime");
  }

  override name(def: DefId): void {
    if (this.takesLifetime(def)) this.isUnnameable = true;
    super.name(def);
  }

  override unnameable(text: string): void {
    const isCallable = /^impl Fn/.test(text) && this.style.position === "parameter" && this.isWhole;
    if (isCallable) this.write(text);
    else super.unnameable(text);
  }

  /** Whether the type being written is the whole one, references aside. */
  private get isWhole(): boolean {
    return /^[(&]*(?:'\w+ )?(?:mut )?\(?$/.test(this.parts.map(({ text }) => text).join(""));
  }

  private lifetime(region: Region | undefined, isOuter = false): string {
    if (this.signatures > 0) return "'_";
    const { regions, outer, inner } = this.style;
    const name = (regions ? regions.nameOf(region ?? this.captured) : isOuter ? outer : inner) ?? "'_";
    // Elision is not allowed inside a parameter's `impl Trait`.
    if (name === "'_" && this.implTraits > 0) this.isUnnameable = true;
    return name;
  }

  /** The `'a` of `dyn Show + 'a`, unless it is the one that goes without saying. */
  private boundOf(type: RegionTy | undefined, implied = "'static"): string | undefined {
    const region = type && isKind(tyData(type.ty), "dyn", "opaque") ? Math.max(ANY, ...type.regions) : ANY;
    const isShown = type && (tyData(type.ty).kind === "dyn" || this.style.position === "result");
    const name = isShown && region !== ANY ? this.lifetime(region) : implied;
    return name === implied ? undefined : name;
  }

  override type(type: TyId): void {
    const at = this.pending.findIndex(({ ty }) => ty === type);
    const own = at < 0 ? undefined : this.pending.splice(at, 1)[0];
    const { pending, captured, behind } = this;
    this.pending = own ? writtenParts(own) : [];
    this.behind = undefined;
    if (own && tyData(type).kind === "opaque") this.captured = Math.max(ANY, ...own.regions);
    const bound = this.boundOf(own, tyData(type).kind === "dyn" ? behind : undefined);
    const isWrapped = bound !== undefined && behind !== undefined && this.parts.at(-1)?.text.endsWith("(") === false;
    if (isWrapped) this.write("(");
    this.level(type, own?.regions ?? []);
    if (bound !== undefined) this.write(` + ${bound}${isWrapped ? ")" : ""}`);
    [this.pending, this.captured] = [pending, captured];
  }

  private level(type: TyId, regions: readonly Region[]): void {
    const data = tyData(type);
    const { kind, args } = data;
    const param = kind === "param" ? genericsOf(this.db, data.def).params[data.index] : undefined;
    const isImplTrait = kind === "opaque" || param?.kind === "impl";
    const { position } = this.style;
    const isAllowed =
      position !== undefined && this.signatures === 0 && (position === "parameter" || kind === "opaque");
    const isAnonymous = (part: TyId): boolean => isImplTraitType(this.db, part);
    if (isImplTrait && !isAllowed) this.isUnnameable = true;
    if (kind === "projection" && someType(type, isAnonymous)) this.isUnnameable = true;
    if ((kind === "fnDef" || kind === "never") && this.depth > 0) this.isUnnameable = true;
    const isOuter = this.depth++ === 0;
    this.implTraits += Number(isImplTrait);
    if (param?.kind === "self") this.write(this.style.selfName ?? "Self");
    else if (
      kind === "projection" &&
      this.takesLifetime(parentOf(this.db, data.def)) &&
      tyData(args[0]).kind === "param"
    ) {
      // The parameter's bound knows the lifetime, which `<T as Trait>` would have to repeat.
      this.type(args[0]);
      this.write(`::${nameOf(this.db, data.def)}`);
    } else if (kind === "ref") {
      const name = (this.behind = this.lifetime(regions[0], isOuter));
      this.pointer(`&${name === "'_" ? "" : `${name} `}${data.mutable ? "mut " : ""}`, args[0]);
    } else if (kind === "adt" && lifetimeCount(this.db, type) > 0) {
      const shown = this.shownArgs(data.def, args, 0);
      this.name(data.def);
      const names = Array.from({ length: lifetimeCount(this.db, type) }, (_, at) => this.lifetime(regions[at]));
      this.write(`<${names.join(", ")}`);
      if (shown.length > 0) this.write(", ");
      this.list(shown);
      this.write(">");
    } else super.type(type);
    this.implTraits -= Number(isImplTrait);
    this.depth--;
  }
}

/** For `dyn Iterator<Item = &u8>`, the `&u8`. */
function writtenParts({ args }: RegionTy): RegionTy[] {
  return args.flatMap((arg) => (isKind(tyData(arg.ty), "traitRef", "equals") ? arg.args.slice(1) : arg));
}

function isImplTraitType(db: Db, type: TyId): boolean {
  const data = tyData(type);
  return (
    data.kind === "opaque" || (data.kind === "param" && genericsOf(db, data.def).params[data.index]?.kind === "impl")
  );
}

/** Undefined if the type cannot be written in `module`. */
export function writeType(db: Db, type: TyId, module: DefId, style: TypeStyle = {}): string | undefined {
  const writer = new TypeWriter(db, module, style);
  writer.type(type);
  return writer.isUnnameable ? undefined : writer.parts.map(({ text }) => text).join("");
}
