/** Applies edits to files on disk, leaving every byte outside them as it was. */
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import type { FileEdits } from "../base/source-change";
import { applyEdits } from "../base/text";

function editedText({ file, edits }: FileEdits): string {
  const bytes = fs.readFileSync(file);
  if (!isUtf8(bytes)) throw new Error(`${file} is not UTF-8, so no file was changed`);
  const raw = bytes.toString("utf8");
  // The edits count in a text without these characters.
  const dropped = [...raw.matchAll(/^\ufeff|\r(?=\n)/g)].map(({ index }) => index);
  const rawOffset = (offset: number): number =>
    dropped.reduce((at, index) => (index < at || (index === 0 && raw[0] !== "\r") ? at + 1 : at), offset);
  const lineEnd = raw.includes("\r\n") ? "\r\n" : "\n";
  return applyEdits(
    raw,
    edits.map(({ start, end, text }) => ({
      start: rawOffset(start),
      end: rawOffset(end),
      text: text.replaceAll("\n", lineEnd),
    })),
  );
}

/** Reads all files before it writes any. */
export function writeEdits(files: readonly FileEdits[]): void {
  const texts = files.map(editedText);
  files.forEach(({ file }, index) => fs.writeFileSync(file, texts[index]));
}
