/**
 * Tells from a body's text whether it may hold an item that counts for the whole crate, so that all other bodies can
 * stay unparsed. It may say yes in vain, which costs only the lowering of that body.
 *
 *     fn install() { impl Meter { fn read() {} } }           // `Meter::read` can be called from anywhere.
 *     fn guard() { struct Undo; impl Drop for Undo { … } }   // This impl is found along with `Undo`.
 */
import { Lexer } from "../../syntax";

/** `impl Trait` as a type follows other tokens than these. */
const IMPL_ITEM = /(?:[{};\]/(]|\bunsafe|\n)\s*impl\b/;
const ITEM_FOLLOWS = new Set(["{", "}", ";", "]", "(", "unsafe", "default"]);
const DECLARES_TYPE = new Set(["struct", "enum", "union", "trait"]);

const lexer = new Lexer();

/** What stands directly between one pair of braces. */
interface Braces {
  readonly declared: Set<string>;
  /** The words of each impl's header. */
  readonly headers: string[][];
}

function hasOuterImpl({ declared, headers }: Braces): boolean {
  return headers.some((words) => !words.some((word) => declared.has(word)));
}

/** Whether `text` has an impl that names no type or trait declared beside it. */
export function holdsOuterImpl(text: string): boolean {
  if (!text.includes("impl") || !IMPL_ITEM.test(text)) return false;
  const open: Braces[] = [{ declared: new Set(), headers: [] }];
  let header: string[] | undefined;
  let previous = "{";
  for (let pos = 0; pos < text.length; pos = lexer.end) {
    lexer.end = lexer.read(text, pos);
    // Without its `$`, a macro's `struct $name` reads like any declaration.
    if ((lexer.kind !== "ident" && lexer.kind !== "punct") || text[pos] === "$") continue;
    const word = text.slice(pos, lexer.end);
    const braces = open[open.length - 1];
    if (word === "{" || word === "where") header = undefined;
    if (word === "{") open.push({ declared: new Set(), headers: [] });
    else if (word === "}" && open.length > 1 && hasOuterImpl(open.pop() as Braces)) return true;
    else if (word === "impl" && ITEM_FOLLOWS.has(previous)) braces.headers.push((header = []));
    else if (DECLARES_TYPE.has(previous)) braces.declared.add(word);
    // `impl crate::Undo` is not for the `Undo` beside it.
    else if (previous !== "::") header?.push(word);
    previous = word;
  }
  return open.some(hasOuterImpl);
}

export function holdsCrateWideItem(text: string): boolean {
  return text.includes("macro_export") || holdsOuterImpl(text);
}
