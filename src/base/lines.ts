/** Questions about the line that holds an offset. */

export function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The spaces and tabs that start the line. */
export function indentationAt(text: string, offset: number): string {
  const start = lineStartAt(text, offset);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}

/** Whether only indentation comes before the offset. */
export function startsLine(text: string, offset: number): boolean {
  while (offset > 0 && (text[offset - 1] === " " || text[offset - 1] === "\t")) offset--;
  return offset === 0 || text[offset - 1] === "\n";
}

export function hasLineBreak(text: string, start: number, end: number): boolean {
  return text.slice(start, end).includes("\n");
}
