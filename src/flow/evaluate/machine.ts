/** The state of one run of the interpreter, and how values of each type are built and taken apart. */
import { getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { Platform } from "../../inputs/platform";
import type { DefId } from "../../names";
import { type BodyNode, type ItemRef, STR, type TyId, displayType, integerValue, tyData } from "../../types";
import { layoutOf, unsizedTail } from "../layout";
import { type Layout, type VariantLayout, alignUp } from "../layout/model";
import { Encoding } from "./encoding";
import { type Location, MEMORY_LIMIT, Memory, type Value, cannot } from "./memory";

export interface StackEntry {
  readonly def: DefId;
  at: BodyNode | undefined;
}

const STEPS_BETWEEN_POLLS = 4096;

export class Machine extends Encoding {
  readonly memory: Memory;
  /** Outermost first. It is left as it is when the run stops. */
  readonly stack: StackEntry[] = [];
  /** By item and arguments. Undefined while being evaluated. */
  readonly constants = new Map<TyId, Value | undefined>();
  readonly statics = new Map<DefId, number>();
  readonly strings = new Map<string, number>();
  /** For each instance of a function, the concrete form of each type in it. */
  readonly instances = new Map<TyId, Map<TyId, TyId>>();
  /** From an instance of a trait's item to that of the impl's. */
  readonly resolved = new Map<TyId, ItemRef>();
  private readonly layouts = new Map<TyId, Layout>();
  private readonly handles = new Map<TyId, number>();
  private readonly handledTypes = new Map<number | undefined, TyId>();
  private steps = 0;

  constructor(
    readonly db: Db,
    platform: Platform,
    private readonly stepLimit: number,
  ) {
    super(platform);
    this.memory = new Memory(platform.pointerSize);
  }

  step(): void {
    if (++this.steps > this.stepLimit) cannot(`finish within ${this.stepLimit} steps`);
    if (this.steps % STEPS_BETWEEN_POLLS === 0) this.db.checkCancelled();
  }

  layout(ty: TyId): Layout {
    return getOrAdd(
      this.layouts,
      ty,
      () => layoutOf(this.db, this.platform, ty) ?? cannot(`lay out the type \`${displayType(this.db, ty)}\``),
    );
  }

  /** Function pointers and vtables are handles: an address that is set aside to stand for a type. */
  handleOf(ty: TyId): number {
    return getOrAdd(this.handles, ty, () => {
      const handle = this.memory.allocate(1, 1);
      this.handledTypes.set(handle, ty);
      return handle;
    });
  }

  typeOfHandle(handle: number | undefined): TyId {
    return this.handledTypes.get(handle) ?? cannot("follow an invalid function pointer or vtable");
  }

  blank(ty: TyId): Value {
    const { size } = this.layout(ty);
    return size > MEMORY_LIMIT ? cannot(`hold a value of ${size} bytes`) : new Uint8Array(size);
  }

  read(location: Location): Value {
    return this.memory.read(location.address, this.layout(location.ty).size);
  }

  store(value: Value, ty: TyId): Location {
    return { address: this.memory.store(value, this.layout(ty).align), ty };
  }

  /** The size and alignment of a value that may be unsized. */
  measure(location: Location): { size: number; align: number } {
    const { ty, meta = 0 } = location;
    const layout = this.layout(ty);
    const { kind, args } = tyData(ty);
    if (!layout.unsized) return layout;
    if (kind === "dyn") return this.layout(this.typeOfHandle(meta));
    if (ty === STR || kind === "slice")
      return { size: meta * (ty === STR ? 1 : this.layout(args[0]).size), align: layout.align };
    const tail = this.field(location, layout.variants[0], layout.variants[0].fields.length - 1);
    const inner = this.measure(tail);
    const align = Math.max(layout.align, inner.align);
    return { size: alignUp(tail.address - location.address + inner.size, align), align };
  }

  variant(ty: TyId, def: DefId | undefined): VariantLayout {
    const { variants } = this.layout(ty);
    return (
      (variants.length === 1 ? variants[0] : variants.find((each) => each.def === def)) ??
      cannot("use a value of an unexpected type")
    );
  }

  /** The variant that the value has now; for a struct or tuple, its only one. */
  activeVariant({ address, ty }: Location): VariantLayout {
    const { variants, tag } = this.layout(ty);
    const stored = tag && this.toInteger(this.memory.read(address + tag.offset, tag.size));
    const find = (wanted: bigint | undefined): VariantLayout | undefined =>
      variants.find((each) => each.tag === wanted && !each.isEmpty);
    return find(stored) ?? find(undefined) ?? cannot("read a value that is not valid for its type");
  }

  field({ address, meta }: Location, variant: VariantLayout, index: number): Location {
    const { ty, offset } = variant.fields[index] ?? cannot("use a field that does not exist");
    if (meta === undefined || !this.layout(ty).unsized) return { address: address + offset, ty };
    const tail = unsizedTail(this.db, ty);
    const isDyn = typeof tail === "number" && tyData(tail).kind === "dyn";
    return {
      address: address + (isDyn ? alignUp(offset, this.measure({ address, ty, meta }).align) : offset),
      ty,
      meta,
    };
  }

  fields(location: Location, variant = this.activeVariant(location)): Location[] {
    return variant.fields.map((_, index) => this.field(location, variant, index));
  }

  /** Of an array, slice or string. */
  length({ ty, meta }: Location): number {
    const { kind, args } = tyData(ty);
    return (kind === "array" ? Number(integerValue(args[1]) ?? cannot("tell the length of an array")) : meta) ?? 0;
  }

  element({ address, ty }: Location, index: number): Location {
    const [element] = tyData(ty).args;
    return { address: address + index * this.layout(element).size, ty: element };
  }

  /** A tuple, array, closure, struct or variant from its parts. */
  build(ty: TyId, def: DefId | undefined, parts: readonly Value[]): Value {
    const value = this.blank(ty);
    const put = (part: Value, offset: number): void => {
      if (!(offset + part.length <= value.length)) cannot("use a value of an unexpected type");
      value.set(part, offset);
    };
    if (tyData(ty).kind === "array") {
      parts.forEach((part, index) => put(part, index * part.length));
      return value;
    }
    const [variant, { tag }] = [this.variant(ty, def), this.layout(ty)];
    parts.forEach((part, index) => put(part, variant.fields[index]?.offset));
    if (tag && variant.tag !== undefined) put(this.fromInteger(variant.tag, tag.size), tag.offset);
    return value;
  }

  text({ address, meta = 0 }: Location): string {
    return new TextDecoder().decode(this.memory.read(address, meta));
  }
}
