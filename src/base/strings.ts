/** V8 shares the storage of a slice from this length on. */
const SHORTEST_SHARED_SLICE = 13;

/** A copy that does not keep alive the text it was sliced from. */
export function detached(slice: string): string {
  return slice.length < SHORTEST_SHARED_SLICE ? slice : ` ${slice}`.slice(1);
}
