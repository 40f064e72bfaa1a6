import type { Db } from "../../inputs/db";
import { fieldsOf } from "../../types";
import type { Flow, LocalId, Place } from "./model";

/** A place as Rust would write it, such as `*self.name`. Dereferences before a field or index are implicit. */
export function placeText(db: Db, flow: Flow, { local, path }: Place, nameOf?: (local: LocalId) => string): string {
  let text = nameOf?.(local) ?? flow.body.bindings[local]?.name ?? "_";
  let stars = "";
  for (const step of path) {
    if (step.kind === "deref") {
      stars += "*";
      continue;
    }
    if (nameOf && stars !== "") text = `(${stars}${text})`;
    stars = "";
    if (step.kind === "field") {
      text += `.${(step.owner === undefined ? undefined : fieldsOf(db, step.owner)[step.index]?.name) ?? step.index}`;
    } else if (step.kind === "index") text += `[${nameOf?.(step.index) ?? "_"}]`;
    else if (step.kind === "element") text += `[${step.index}]`;
    else text += `[${step.prefix}..${step.suffix === 0 ? "" : -step.suffix}]`;
  }
  return stars + text;
}
