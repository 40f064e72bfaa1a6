/** Gives names to the lifetimes that have to be tied together. */
import { freshLifetime } from "../../common/fresh-name";
import type { InputLender } from "./lender";

export class Naming {
  /** The lifetime of each lender that has one; several for a type that is written with several. */
  readonly names = new Map<InputLender, readonly string[]>();
  readonly fresh: string[] = [];
  readonly outlives: string[] = [];
  isPossible = true;
  /** The names that cannot be shortened, so that nothing may share one merely to outlive it. */
  private readonly fixed = new Set<string>();

  constructor(private readonly taken: ReadonlySet<string>) {}

  private create(): string {
    this.fresh.push(freshLifetime((name) => this.taken.has(name) || this.fresh.includes(name)));
    return this.fresh[this.fresh.length - 1];
  }

  /** Whether it goes by the names that the enclosing function gave it, which the compiler has found to do. */
  isAsWritten(lender: InputLender): boolean {
    return this.names.get(lender)?.every((name) => name !== "'_" && !this.fresh.includes(name)) ?? false;
  }

  /** Gives an invariant lifetime a name of its own. */
  fix(lender: InputLender): string {
    const name = this.common([lender]);
    this.fixed.add(name);
    return name;
  }

  /** Gives them all one name. False if they already have different ones. */
  equate(lenders: readonly InputLender[]): boolean {
    const known = [...new Set(lenders.flatMap((lender) => this.names.get(lender) ?? []))];
    if (known.length > 1 || known[0] === "'_") return false;
    const name = known[0] ?? this.create();
    for (const lender of lenders) this.names.set(lender, [name]);
    this.fixed.add(name);
    return true;
  }

  /** A lifetime that all these outlive. `wanted` is one that it has to be. */
  common(lenders: readonly InputLender[], wanted?: string): string {
    const open = lenders.filter((lender) => !this.names.has(lender));
    const known = [...new Set(lenders.flatMap((lender) => this.names.get(lender) ?? []))].filter(
      (name) => name !== "'static",
    );
    if (known.includes("'_")) this.isPossible = false;
    if (wanted === undefined && open.length === 0 && known.length <= 1) return known[0] ?? "'static";
    const canShare = known.length === 1 && this.fresh.includes(known[0]) && !this.fixed.has(known[0]);
    const name = wanted ?? (canShare ? known[0] : this.create());
    for (const lender of open) this.names.set(lender, [name]);
    const isNew = (long: string): boolean => long !== name && (this.fresh.includes(name) || this.fresh.includes(long));
    this.outlives.push(...known.filter(isNew).map((long) => `${long}: ${name}`));
    return name;
  }
}
