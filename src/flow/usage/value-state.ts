/** What is known of one variable's value at a point, and how moves, assignments and meeting paths change that. */
import type { Db } from "../../inputs/db";
import { type BodyNode, type TyId, tyData } from "../../types";
import { scopeOf } from "../../names";
import { type Flow, type Place, type Point, contains, project, typeOfPlace, wholeLocal } from "../graph/model";
import { needsDrop } from "../layout";
import { fieldTypesAt } from "../type-facts";

export interface Move {
  /** The variable, or the part of it that moves. */
  readonly place: Place;
  /** The expression that is moved, the pattern that binds it, or the closure or record that takes it. */
  readonly at: BodyNode;
  readonly point: Point;
}

export interface ValueState {
  /** On some path it holds a value, or part of one. */
  readonly mayHold: boolean;
  /** On some path it has not been given one yet. */
  readonly mayBeUnset: boolean;
  /** On some path, what it holds may have a destructor to run. */
  readonly mayNeedDrop: boolean;
  /** Those that lie on some path to here, with no assignment since. */
  readonly moves: readonly Move[];
  /** The places that are moved out on every path. */
  readonly gone: readonly Place[];
}

export const UNSET: ValueState = { mayHold: false, mayBeUnset: true, mayNeedDrop: false, moves: [], gone: [] };

export function isGone({ gone }: Pick<ValueState, "gone">, place: Place): boolean {
  return gone.some((outer) => contains(outer, place));
}

/** After `take(pair.0)` of a `(String, u8)`, nothing is left to drop. A generic parameter may need dropping. */
function leavesDrop(db: Db, flow: Flow, place: Place, gone: readonly Place[]): boolean {
  if (isGone({ gone }, place)) return false;
  const ty = typeOfPlace(flow.locals, place);
  const step = gone.find((inner) => contains(place, inner))?.path[place.path.length];
  if (step?.kind !== "field") return needsDrop(db, ty) !== false;
  const { args } = tyData(ty);
  const fields: readonly TyId[] =
    step.owner === undefined ? args : fieldTypesAt(db, scopeOf(db, flow.body.owner), step.owner, args);
  return fields.some((field, index) => leavesDrop(db, flow, project(place, { ...step, index, ty: field }), gone));
}

export function afterMove(db: Db, flow: Flow, state: ValueState, move: Move): ValueState {
  const gone = [...state.gone, move.place];
  return {
    mayHold: state.mayHold && move.place.path.length > 0,
    mayBeUnset: state.mayBeUnset,
    mayNeedDrop: state.mayNeedDrop && leavesDrop(db, flow, wholeLocal(move.place.local), gone),
    moves: state.moves.includes(move) ? state.moves : [...state.moves, move],
    gone,
  };
}

export function afterAssignment(db: Db, flow: Flow, state: ValueState, place: Place): ValueState {
  const isWhole = place.path.length === 0;
  if (!isWhole && !state.mayHold) return state;
  const gone = state.gone.filter((part) => !contains(place, part));
  return {
    mayHold: true,
    mayBeUnset: !isWhole && state.mayBeUnset,
    mayNeedDrop: state.mayNeedDrop || leavesDrop(db, flow, place, gone),
    moves: state.moves.filter((move) => !contains(place, move.place)),
    gone,
  };
}

/** Gives `known` itself if `arriving` adds nothing to it. */
export function joinStates(known: ValueState, arriving: ValueState): ValueState {
  if (known === arriving) return known;
  const moves = [...new Set([...known.moves, ...arriving.moves])];
  const stillGone = known.gone.filter((place) => isGone(arriving, place));
  const mayHold = known.mayHold || arriving.mayHold;
  const mayBeUnset = known.mayBeUnset || arriving.mayBeUnset;
  const mayNeedDrop = known.mayNeedDrop || arriving.mayNeedDrop;
  const isSame =
    moves.length === known.moves.length &&
    stillGone.length === known.gone.length &&
    mayHold === known.mayHold &&
    mayBeUnset === known.mayBeUnset &&
    mayNeedDrop === known.mayNeedDrop;
  if (isSame) return known;
  const partsGone = arriving.gone.filter((place) => isGone(known, place) && !isGone({ gone: stillGone }, place));
  return { mayHold, mayBeUnset, mayNeedDrop, moves, gone: [...stillGone, ...partsGone] };
}
