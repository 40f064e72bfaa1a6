/** One name has several spellings: with or without `r#`, and with `é` as one character or as `e` and an accent. */

/** Text below U+0300 is in NFC already. V8 rejects a one-byte string without reading it. */
const MAY_CHANGE = /[\u0300-\uffff]/;
const KELVIN_SIGN = "\u212a";
const WORD = /'?\p{XID_Continue}+/gu;

export function mayBeUnnormalised(text: string): boolean {
  return MAY_CHANGE.test(text);
}

/** The NFC form, in which the compiler compares names. */
export function normalised(word: string): string {
  for (let at = 0; at < word.length; at++) if (word.charCodeAt(at) >= 0x300) return word.normalize("NFC");
  return word;
}

/** The name that an identifier stands for. */
export function nameSpelt(identifier: string): string {
  return normalised(identifier.startsWith("r#") ? identifier.slice(2) : identifier);
}

/** `name` itself, and the other words in `text` that normalise to it. */
export function spellingsIn(text: string, name: string): string[] {
  // The Kelvin sign is the only letter that normalises to ASCII.
  const mayDiffer = /^[\w']*$/.test(name) ? name.includes("K") && text.includes(KELVIN_SIGN) : mayBeUnnormalised(text);
  if (!mayDiffer) return [name];
  const words = (text.match(WORD) ?? []).map((word) => (name[0] === "'" ? word : word.replace("'", "")));
  return [...new Set([name, ...words.filter((word) => normalised(word) === name)])];
}

/** Like `text.includes(name)`, in any spelling. */
export function mentions(text: string, name: string): boolean {
  return text.includes(name) || spellingsIn(text, name).length > 1;
}
