/** Finds the impl headers that could be made equal to a given one, without trying them all. */
import { getOrAdd } from "../../base/collections";
import { type TyId, rawTy } from "../model/ty";

/** One constructor of a type that is written out outermost first: `Map<u8, T>` is `Map`, `u8` and `ANY`. */
interface Step {
  readonly key: string;
  readonly children: number;
}

const ANY: Step = { key: "*", children: 0 };

function stepsOf(ty: TyId, steps: Step[] = []): Step[] {
  const { kind, def, mutable, text, args } = rawTy(ty);
  steps.push(
    kind === "param" ? ANY : { key: `${kind} ${def} ${mutable} ${text} ${args.length}`, children: args.length },
  );
  for (const arg of args) stepsOf(arg, steps);
  return steps;
}

/** The index after the whole type that starts at `at`. */
function after(steps: readonly Step[], at: number): number {
  for (let open = 1; open > 0; at++) open += steps[at].children - 1;
  return at;
}

export class HeaderTree<Value> {
  private readonly branches = new Map<string, HeaderTree<Value>>();
  private readonly values: Value[] = [];

  constructor(private readonly children = 0) {}

  add(header: TyId, value: Value): void {
    const descend = (tree: HeaderTree<Value>, { key, children }: Step): HeaderTree<Value> =>
      getOrAdd(tree.branches, key, () => new HeaderTree<Value>(children));
    stepsOf(header).reduce(descend, this).values.push(value);
  }

  find(header: TyId): Generator<Value> {
    return this.matching(stepsOf(header), 0, 0);
  }

  /** `skipped` counts the types in the tree that a parameter of the header still has to swallow. */
  private *matching(steps: readonly Step[], at: number, skipped: number): Generator<Value> {
    if (skipped > 0) {
      for (const branch of this.branches.values()) yield* branch.matching(steps, at, skipped - 1 + branch.children);
    } else if (at === steps.length) yield* this.values;
    else if (steps[at] === ANY) yield* this.matching(steps, at + 1, 1);
    else {
      yield* this.branches.get(steps[at].key)?.matching(steps, at + 1, 0) ?? [];
      yield* this.branches.get(ANY.key)?.matching(steps, after(steps, at), 0) ?? [];
    }
  }
}
