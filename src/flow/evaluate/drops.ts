import { crateOf, kindOf, langItem } from "../../names";
import { UNIT, adtOf, memberNamed, tyData } from "../../types";
import type { Projection } from "../graph/model";
import { needsDrop } from "../layout";
import { destructorOf, isBox } from "../type-facts";
import { callItem } from "./calls";
import type { Machine } from "./machine";
import { type Location } from "./memory";

type Path = readonly Projection[];

/** Runs the destructors of a value, except for the parts at the paths in `moved`. Memory itself is never freed. */
export function dropValue(m: Machine, location: Location, moved: readonly Path[] = []): void {
  const { db } = m;
  const { ty } = location;
  const { kind, args } = tyData(ty);
  if (!needsDrop(db, ty) || moved.some((path) => path.length === 0)) return;
  m.step();
  const within = (test: (step: Projection) => boolean): Path[] =>
    moved.filter(([step]) => test(step)).map((path) => path.slice(1));
  if (kind === "dyn") return dropValue(m, { address: location.address, ty: m.typeOfHandle(location.meta) });
  if (isBox(db, ty))
    return dropValue(
      m,
      m.pointee(m.read(location), args[0]),
      within((step) => step.kind === "deref"),
    );
  if (kind === "array" || kind === "slice") {
    const length = m.length(location);
    for (let index = 0; index < length; index++) {
      const isMoved = (step: Projection): boolean =>
        step.kind === "subslice"
          ? index >= step.prefix && index < length - step.suffix
          : step.kind === "element" && (step.index + length) % length === index;
      dropValue(m, m.element(location, index), within(isMoved));
    }
    return;
  }
  const adt = adtOf(ty);
  const hasDestructor = adt !== undefined && destructorOf(db, adt) !== undefined;
  const trait = hasDestructor ? langItem(db, crateOf(adt), "drop") : undefined;
  const method = trait === undefined ? undefined : memberNamed(db, trait, "drop", "value");
  if (method !== undefined) callItem(m, { def: method, args: [ty] }, [m.pointerTo(location)], UNIT);
  if (adt !== undefined && kindOf(db, adt) === "union") return;
  m.fields(location).forEach((field, index) =>
    dropValue(
      m,
      field,
      within((step) => step.kind === "field" && step.index === index),
    ),
  );
}
