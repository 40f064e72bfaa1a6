/** The scopes that are open while one graph is lowered, and the locals that end with them. */
import type { LocalId } from "./model";

export interface DropScope {
  /** Oldest first. `time` counts the locals that were added before, to any scope. */
  readonly locals: { readonly local: LocalId; readonly time: number }[];
  readonly outer: DropScope | undefined;
}

/** For what lasts as long as the program. */
export function endlessScope(): DropScope {
  return { locals: [], outer: undefined };
}

export class Scopes {
  private readonly open: DropScope[] = [];
  private time = 0;

  get depth(): number {
    return this.open.length;
  }

  get innermost(): DropScope {
    return this.open[this.open.length - 1];
  }

  push(): DropScope {
    this.open.push({ locals: [], outer: this.open.at(-1) });
    return this.innermost;
  }

  pop(): void {
    this.open.pop();
  }

  add(local: LocalId, scope = this.innermost): void {
    scope.locals.push({ local, time: this.time++ });
  }

  hasLocalsAbove(depth: number): boolean {
    for (let at = depth; at < this.open.length; at++) if (this.open[at].locals.length > 0) return true;
    return false;
  }

  /** Newest first. Listed on demand, since n variables and n exits would otherwise take n² entries. */
  localsAbove(depth: number): () => readonly LocalId[] {
    const { innermost, time: now } = this;
    const { outer: kept } = this.open[depth];
    let listed: LocalId[] | undefined;
    return () => {
      if (listed) return listed;
      listed = [];
      for (let scope: DropScope | undefined = innermost; scope && scope !== kept; scope = scope.outer) {
        for (const { local, time } of scope.locals.toReversed()) if (time < now) listed.push(local);
      }
      return listed;
    };
  }
}
