/**
 * The region variables of one body, and the constraints on them.
 *
 * Invariant: where something cannot be worked out, a constraint is dropped and never added.
 */
import type { Db } from "../../inputs/db";
import { kindOf, parentOf, scopeOf } from "../../names";
import type { ExprId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { type TyId, rawTy, writtenSize } from "../model/ty";
import { genericParent } from "../signatures/generics";
import { KnownOutlives, type WhereClauses, whereClauses } from "./assumptions";
import { lifetimesOf, regionSignature } from "./declarations";
import { ANY, type Arguments, NONE, type Region, type RegionTy, STATIC, UNKNOWN_TY, UNSURE } from "./model";
import { openRegionTy, regionTy } from "./model";

/** Past these, the rest is dropped. */
const MAX_TYPE_NODES = 3000;
const MAX_REGIONS = 400_000;

/** The home of a region that stands for every lifetime that a `for<'a>` could bind. */
export const PLACEHOLDER = -1;

/** Why a constraint was dropped. `unfinished`: there were too many loans to follow them all. */
export type Doubt =
  "lifetime" | "type" | "binder" | "impl" | "limit" | "unfinished" | "asyncClosure" | "closureBound" | "assumptions";

/** `longer: shorter`. What a cause stands for is up to whoever sets `RegionTable.cause`. */
export interface Constraint {
  readonly longer: Region;
  readonly shorter: Region;
  readonly cause: number;
}

/** `subject: 'region` for a type parameter or an alias, which can only be judged once the region is known. */
export interface TypeTest {
  readonly subject: RegionTy;
  readonly region: Region;
  /** It holds if one of these outlives the region. */
  readonly bounds: readonly Region[];
  readonly cause: number;
}

/** Gives the parts of the closure or async block at an expression: its signature or output, then its captures. */
export type ClosureParts = (ty: TyId, expr: ExprId) => readonly RegionTy[];

export class RegionTable {
  readonly scope: Scope;
  readonly clauses: WhereClauses;
  /** For each function or closure. */
  readonly knownIn: KnownOutlives[];
  /** The item's own lifetimes are the regions up to this. */
  readonly lifetimeCount: number;
  /** For each region, the function or closure that it belongs to. */
  readonly homes: number[];
  readonly constraints: Constraint[] = [];
  readonly typeTests: TypeTest[] = [];
  readonly doubts = new Set<Doubt>();
  /** The signatures of the closures whose expressions have not been met yet, and with those the bounds that guide them. */
  readonly unmade = new Set<RegionTy>();
  /** What new regions and constraints are attributed to. */
  home = 0;
  cause = 0;
  /** How deep proofs have nested. */
  depth = 0;
  /** Types that can have only one form in the body: those without regions, and closures. */
  private readonly single = new Map<TyId, RegionTy>();
  private readonly shapeless = new Map<RegionTy, number>();
  private readonly identities = new Map<RegionTy, number>();

  constructor(
    readonly db: Db,
    readonly owner: DefId,
    private readonly closureParts?: ClosureParts,
  ) {
    this.scope = scopeOf(db, owner);
    this.clauses = whereClauses(db, owner);
    this.knownIn = [new KnownOutlives(db)];
    this.lifetimeCount = lifetimesOf(db, owner).length;
    this.homes = new Array<number>(this.lifetimeCount + 1).fill(0);
  }

  get known(): KnownOutlives {
    return this.knownIn[this.home] ?? this.knownIn[0];
  }

  get isFull(): boolean {
    return this.homes.length > MAX_REGIONS;
  }

  doubt(reason: Doubt): undefined {
    this.doubts.add(reason);
  }

  newRegion(home = this.home): Region {
    if (!this.isFull) return this.homes.push(home) - 1;
    this.doubt("limit");
    return UNSURE;
  }

  require(longer: Region, shorter: Region): void {
    if (longer === shorter || longer === STATIC) return;
    if (longer > STATIC && shorter >= STATIC) this.constraints.push({ longer, shorter, cause: this.cause });
    else if (longer === UNSURE || shorter === UNSURE) this.doubt("lifetime");
  }

  /** The erased type with a new variable for each lifetime. */
  fresh(ty: TyId): RegionTy {
    const known = this.single.get(ty);
    if (known) return known;
    const { kind, def, index, args } = rawTy(ty);
    if (writtenSize(ty) > MAX_TYPE_NODES) return this.doubt("limit") ?? UNKNOWN_TY;
    if (kind === "closure" || kind === "asyncBlock") return this.closure(ty, def, index as ExprId);
    const before = this.homes.length;
    const regions = this.freshRegionsOf(ty);
    const parts = args.map((arg) => this.fresh(arg));
    if ((kind === "fnPointer" || kind === "dyn") && this.homes.length > before + regions.length)
      return this.waitingType(ty, regions);
    const type = regionTy(ty, regions, parts);
    if (!type.hasRegions) this.single.set(ty, type);
    return type;
  }

  /** One whose parts are not known yet: see `RegionTy.waiting`. */
  waitingType(ty: TyId, regions: readonly Region[] = NONE): RegionTy {
    const type = openRegionTy(ty, regions, true);
    this.shapeless.set(type, this.home);
    return type;
  }

  private closure(ty: TyId, owner: DefId, expr: ExprId): RegionTy {
    if (owner !== this.owner || !this.closureParts) return UNKNOWN_TY;
    // In code that is wrong, a closure may capture itself.
    this.single.set(ty, UNKNOWN_TY);
    const type = openRegionTy(ty, NONE, false);
    type.args = this.closureParts(ty, expr);
    this.single.set(ty, type);
    return type;
  }

  private freshRegionsOf(ty: TyId): readonly Region[] {
    const { db } = this;
    const { kind, def, index } = rawTy(ty);
    if (kind === "ref" || kind === "dyn") return [this.newRegion()];
    if (kind === "opaque")
      return (regionSignature(db, def).captured[index] ?? NONE).map((region) =>
        region === ANY ? ANY : this.newRegion(),
      );
    // A function's own lifetimes are chosen anew at each call.
    const item = kind === "fnDef" && kindOf(db, def) === "fn" ? genericParent(db, def) : def;
    const isItem = kind === "adt" || kind === "projection" || kind === "traitRef" || kind === "fnDef";
    return isItem && item !== undefined ? this.freshRegions(lifetimesOf(db, item).length) : NONE;
  }

  freshRegions(count: number, home = this.home): readonly Region[] {
    return count === 0 ? NONE : Array.from({ length: count }, () => this.newRegion(home));
  }

  freshArguments(def: DefId, args: readonly TyId[]): Arguments {
    const item = kindOf(this.db, def) === "variant" ? (parentOf(this.db, def) ?? def) : def;
    return { regions: this.freshRegions(lifetimesOf(this.db, item).length), args: args.map((arg) => this.fresh(arg)) };
  }

  /** Runs `action` once the type has its parts, under the cause and home that hold now. */
  whenShaped(type: RegionTy, action: () => void): void {
    if (!type.waiting) return action();
    const { cause, home } = this;
    type.waiting.push(() => {
      const outer = [this.cause, this.home];
      [this.cause, this.home] = [cause, home];
      action();
      [this.cause, this.home] = outer;
    });
  }

  /** Gives a waiting type its parts. `make` runs in the type's own home. */
  shape(type: RegionTy, make: () => Pick<RegionTy, "args" | "binder">): void {
    const { waiting } = type;
    const outer = this.home;
    this.home = this.shapeless.get(type) ?? outer;
    ({ args: type.args, binder: type.binder } = make());
    this.home = outer;
    type.waiting = undefined;
    this.shapeless.delete(type);
    for (const action of waiting ?? NONE) action();
  }

  /** The types that have met no other so far. More may join while this is walked. */
  get waitingTypes(): Iterable<RegionTy> {
    return this.shapeless.keys();
  }

  /** Equal for the very same arguments. */
  identityOf({ regions, args }: Arguments): string {
    let key = regions.join();
    for (const arg of args) {
      if (arg.hasRegions && !this.identities.has(arg)) this.identities.set(arg, this.identities.size);
      key += arg.hasRegions ? `#${this.identities.get(arg)}` : `:${arg.ty}`;
    }
    return key;
  }
}
