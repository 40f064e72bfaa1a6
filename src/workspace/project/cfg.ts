/** Cfg atoms as tools print them, and the `cfg(…)` conditions of manifests. */
import type { Settings } from "../settings";

/** `key="value"` becomes `key=value`. */
export function cfgAtom(printed: string): string {
  return printed.trim().replace(/^(\w+)\s*=\s*"(.*)"$/s, (_all, key: string, value: string) => {
    return `${key}=${value.replace(/\\(["\\])/g, "$1")}`;
  });
}

/** A crate's sorted atoms: those given, the ones every local crate gets, and the user's own. */
export function crateCfg(atoms: readonly string[], isLocal: boolean, settings: Settings): string[] {
  const all = new Set(atoms);
  if (isLocal) all.add("rust_analyzer");
  if (isLocal && settings["cfg.setTest"]) all.add("test");
  for (const entry of settings["cargo.cfgs"]) {
    if (entry.startsWith("!")) all.delete(cfgAtom(entry.slice(1)));
    else all.add(cfgAtom(entry));
  }
  return [...all].sort();
}

/** Whether the key of a `[target.…]` table, a triple or `cfg(…)`, applies. */
export function platformMatches(key: string, triple: string | undefined, cfg: readonly string[]): boolean {
  if (!/^cfg\s*\(/.test(key)) return key === triple;
  const tokens = key.match(/\w+(?:\s*=\s*"[^"]*")?|[()]/g) ?? [];
  let at = 0;
  const predicate = (): boolean => {
    const head = tokens[at++];
    if (tokens[at] !== "(") return head === "true" || cfg.includes(cfgAtom(head));
    const operands: boolean[] = [];
    for (at++; at < tokens.length && tokens[at] !== ")";) operands.push(predicate());
    at++;
    if (head === "not") return !operands[0];
    return head === "any" ? operands.includes(true) : !operands.includes(false);
  };
  return predicate();
}
