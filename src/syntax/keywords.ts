/** Which words are reserved in which edition. */

export type Edition = 2015 | 2018 | 2021 | 2024;

const ALWAYS =
  "as break const continue crate else enum extern false fn for if impl in let loop match mod move mut pub ref return " +
  "self Self static struct super trait true type unsafe use where while " +
  "abstract become box do final macro override priv typeof unsized virtual yield";

const RESERVED_SINCE = new Map<string, number>([
  ...ALWAYS.split(" ").map((word): [string, number] => [word, 2015]),
  ["async", 2018],
  ["await", 2018],
  ["dyn", 2018],
  ["try", 2018],
  ["gen", 2024],
]);

/** Whether `word` needs `r#` to be used as a name. */
export function isKeyword(word: string, edition: Edition = 2024): boolean {
  return (RESERVED_SINCE.get(word) ?? Infinity) <= edition;
}
