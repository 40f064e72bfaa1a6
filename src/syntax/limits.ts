/** The limits past which a file is not analysed. Both are far above what people write or generators emit. */
import { Lexer } from "./scan";

export const MAX_SOURCE_LENGTH = 32 * 2 ** 20;
export const MAX_NESTING = 1000;

/** Counts brackets, and the `<` that directly follow a name until the statement or block ends. */
class Depth {
  private brackets = 0;
  private angles = 0;

  isPassedAt(text: string, at: number): boolean {
    const character = text[at];
    if (character === "(" || character === "[" || character === "{") this.brackets++;
    else if (character === ")" || character === "]" || character === "}") this.brackets -= Math.sign(this.brackets);
    else if (character === "<" && /\w/.test(text[at - 1] ?? "")) this.angles++;
    else if (character === ">") this.angles -= Math.sign(this.angles);
    if (character === ";" || character === "}") this.angles = 0;
    return this.brackets > MAX_NESTING || this.angles > MAX_NESTING;
  }
}

/** Several times faster than lexing, and only wrong about brackets in strings and comments. */
function mayNestTooDeeply(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 40 || code === 91 || code === 123 || code === 60) depth++;
    else if (depth > 0 && (code === 41 || code === 93 || code === 125 || code === 62)) depth--;
    if (depth > MAX_NESTING) return true;
  }
  return false;
}

function nestsTooDeeply(text: string): boolean {
  if (!mayNestTooDeeply(text)) return false;
  const lexer = new Lexer();
  const depth = new Depth();
  for (let start = 0; start < text.length;) {
    const end = lexer.read(text, start);
    for (let at = start; lexer.kind === "punct" && at < end; at++) if (depth.isPassedAt(text, at)) return true;
    start = end;
  }
  return false;
}

/** Why a file is not analysed, if it is not. */
export function limitPassedBy(text: string): string | undefined {
  if (text.length > MAX_SOURCE_LENGTH)
    return `This file is not analysed: it is longer than ${MAX_SOURCE_LENGTH / 2 ** 20} MiB.`;
  return nestsTooDeeply(text)
    ? `This file is not analysed: its brackets nest more than ${MAX_NESTING} deep.`
    : undefined;
}

/** The reason behind each stand-in tree. */
export const refusals = new WeakMap<object, string>();
