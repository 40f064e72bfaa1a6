/** One version of one file, and the conversions between its offsets and the protocol's positions. */
import type * as lsp from "vscode-languageserver";
import { type ColumnEncoding, LineIndex } from "../../base/line-index";
import { log } from "../../base/log";
import type { FilePath, FilePosition, FileRange, TextEdit, TextRange } from "../../base/text";

const BYTE_ORDER_MARK = "\ufeff";

export interface FileIdentity {
  readonly path: FilePath;
  /** For an open document, spelt as the client spelt it. */
  readonly uri: string;
  readonly encoding: ColumnEncoding;
}

export class TextFile implements FileIdentity {
  readonly path: FilePath;
  readonly uri: string;
  readonly encoding: ColumnEncoding;
  /** What analysis sees: `\n` line ends and no byte-order mark. */
  readonly text: string;
  /** One if the client's text starts with a byte-order mark, which its columns then count. */
  private readonly markLength: number;
  private index: LineIndex | undefined;

  private constructor(
    identity: FileIdentity,
    private readonly markedText: string,
    readonly lineEnd: "\n" | "\r\n",
    /** Null for a file that is not open. */
    readonly version: number | null,
  ) {
    this.path = identity.path;
    this.uri = identity.uri;
    this.encoding = identity.encoding;
    this.markLength = markedText.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
    this.text = markedText.slice(this.markLength);
  }

  static of(identity: FileIdentity, rawText: string, version: number | null): TextFile {
    const text = rawText.replaceAll("\r\n", "\n");
    const crlfCount = rawText.length - text.length;
    const mostlyCrlf = crlfCount > 0 && 2 * crlfCount >= new LineIndex(text).lineCount - 1;
    return new TextFile(identity, text, mostlyCrlf ? "\r\n" : "\n", version);
  }

  /** An editor does not count the mark of a file that it has yet to open. */
  static fromDisk(identity: FileIdentity, rawText: string): TextFile {
    return TextFile.of(identity, rawText.startsWith(BYTE_ORDER_MARK) ? rawText.slice(1) : rawText, null);
  }

  withChange(change: lsp.TextDocumentContentChangeEvent, version: number | null): TextFile {
    if (!("range" in change) || !change.range) return TextFile.of(this, change.text, version);
    const ends = [change.range.start, change.range.end].map((position) => this.lines.offset(position, this.encoding));
    const before = this.markedText.slice(0, Math.min(...ends));
    const after = this.markedText.slice(Math.max(...ends));
    if (this.lines.lineCount === 1) return TextFile.of(this, before + change.text + after, version);
    return new TextFile(this, (before + change.text + after).replaceAll("\r\n", "\n"), this.lineEnd, version);
  }

  withPath(path: FilePath): TextFile {
    return new TextFile({ ...this, path }, this.markedText, this.lineEnd, this.version);
  }

  private get lines(): LineIndex {
    return (this.index ??= new LineIndex(this.markedText));
  }

  get lineCount(): number {
    return this.lines.lineCount;
  }

  /** Some editors also open manifests and notes with the server. */
  get isRust(): boolean {
    return !/\.(toml|lock|json|md)$/.test(this.path);
  }

  // From the protocol.

  offset(position: lsp.Position): number {
    return Math.max(this.lines.offset(position, this.encoding) - this.markLength, 0);
  }

  textRange(range: lsp.Range): TextRange {
    const [start, end] = [this.offset(range.start), this.offset(range.end)];
    return { start: Math.min(start, end), end: Math.max(start, end) };
  }

  filePosition(position: lsp.Position): FilePosition {
    return { file: this.path, offset: this.offset(position) };
  }

  fileRange(range: lsp.Range): FileRange {
    return { file: this.path, ...this.textRange(range) };
  }

  // To the protocol.

  position(offset: number): lsp.Position {
    // A file that is not open may have changed since it was analysed.
    if (this.version !== null && !(offset >= 0 && offset <= this.text.length)) {
      log.error(`an answer points outside ${this.path}`, { stack: new Error(`offset ${offset}`).stack });
    }
    return this.lines.position(offset + this.markLength, this.encoding);
  }

  range({ start, end }: TextRange): lsp.Range {
    return { start: this.position(start), end: this.position(end) };
  }

  location(range: TextRange): lsp.Location {
    return { uri: this.uri, range: this.range(range) };
  }

  edit(edit: TextEdit): lsp.TextEdit {
    return { range: this.range(edit), newText: this.withOwnLineEnds(edit.text) };
  }

  edits(edits: readonly TextEdit[]): lsp.TextEdit[] {
    return edits.map((edit) => this.edit(edit));
  }

  withOwnLineEnds(text: string): string {
    return this.lineEnd === "\n" ? text : text.replaceAll("\n", "\r\n");
  }
}
