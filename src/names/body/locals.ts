/** The locals in scope while a body is lowered. They are also kept by name, so a lookup passes no other local. */
import { addTo, getOrAdd } from "../../base/collections";
import type { BindingId } from "../model/body";
import type { SourceId } from "../model/ids";
import type { LocalScope } from "./source-map";

type Hygiene = SourceId | undefined;

export class Locals {
  innermost: LocalScope | undefined = undefined;
  /** Outermost first. */
  private readonly byName = new Map<string, Map<Hygiene, LocalScope[]>>();

  declare(name: string, hygiene: Hygiene, binding: BindingId): void {
    this.innermost = { name, binding, hygiene, outer: this.innermost };
    const namesakes = getOrAdd(this.byName, name, () => new Map<Hygiene, LocalScope[]>());
    addTo(namesakes, hygiene, this.innermost);
  }

  /** Ends the scope of all that was declared since `innermost` was `outer`. */
  backTo(outer: LocalScope | undefined): void {
    for (; this.innermost && this.innermost !== outer; this.innermost = this.innermost.outer) {
      this.byName.get(this.innermost.name)?.get(this.innermost.hygiene)?.pop();
    }
  }

  mayHave(name: string): boolean {
    return this.byName.has(name);
  }

  /** The innermost in scope, among the first `count` bindings of the body. */
  find(name: string, hygiene: Hygiene, count: number): BindingId | undefined {
    const namesakes = this.byName.get(name)?.get(hygiene);
    return namesakes?.findLast(({ binding }) => binding < count)?.binding;
  }
}
