/** Appends to the list under `key`, starting one if there is none. */
export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function getOrAdd<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** The first of each group of elements that have the same key. */
export function uniqueBy<T>(elements: Iterable<T>, keyOf: (element: T) => unknown): T[] {
  const firsts = new Map<unknown, T>();
  for (const element of elements) getOrAdd(firsts, keyOf(element), () => element);
  return [...firsts.values()];
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
