/** V8 shares the storage of a slice from this length on. */
const SHORTEST_SHARED_SLICE = 13;

/** A copy that does not keep alive the text it was sliced from. */
export function detached(slice: string): string {
  return slice.length < SHORTEST_SHARED_SLICE ? slice : ` ${slice}`.slice(1);
}

/** Whether `text` has the characters of `wanted` in order, whatever their case. */
export function isSubsequence(wanted: string, text: string): boolean {
  if (wanted.length > text.length) return false;
  const lower = text.toLowerCase();
  let at = -1;
  for (const character of wanted.toLowerCase()) if ((at = lower.indexOf(character, at + 1)) < 0) return false;
  return true;
}

export function wordsOfName(name: string): string[] {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1_$2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1_$2")
    .split("_")
    .filter((word) => word !== "");
}

export function snakeCase(name: string): string {
  return wordsOfName(name).join("_").toLowerCase();
}
