/**
 * Frames JSON-RPC messages on a pair of byte streams.
 *
 * The library's own reader stalls on a bad header and has no size limit. This one answers bad input with an
 * error and then looks for the next message.
 */
import type { Readable, Writable } from "node:stream";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  type Disposable,
  ErrorCodes,
  Message,
  type ResponseMessage,
} from "vscode-jsonrpc/node";
import { log } from "../../base/log";

export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;
const MAX_HEADER_BYTES = 8192;
const LENGTH_HEADER = /content-length:[ \t]*([^\r\n]*)/gi;

/** Delivered after the last real message, so that it waits its turn behind them. */
export const END_OF_INPUT = "$/ferrolens/endOfInput";

export class FrameWriter extends AbstractMessageWriter {
  private lastWrite = Promise.resolve();

  constructor(private readonly output: Writable) {
    super();
  }

  write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    const frame = `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
    return (this.lastWrite = new Promise((resolve) => this.output.write(frame, () => resolve())));
  }

  /** Resolves once everything written so far has left the process. */
  flushed(): Promise<void> {
    return this.lastWrite;
  }

  end(): void {}
}

export class FrameReader extends AbstractMessageReader {
  private chunks: Buffer[] = [];
  private buffered = 0;
  /** Undefined while a header is awaited. */
  private bodyLength: number | undefined;
  /** Set from a bad header until the next good one, so that one fault gets one error. */
  private lost = false;

  constructor(
    private readonly input: Readable,
    private readonly writer: FrameWriter,
  ) {
    super();
  }

  listen(deliver: DataCallback): Disposable {
    const onData = (chunk: Buffer): void => {
      this.chunks.push(chunk);
      this.buffered += chunk.length;
      while (this.bodyLength === undefined ? this.readHeader() : this.readBody(this.bodyLength, deliver));
    };
    const onEnd = (): void => {
      if (this.bodyLength !== undefined || this.pending().toString("latin1").trim() !== "") {
        this.loseTrack("The input ended in the middle of a message; check its Content-Length header.");
      }
      deliver({ jsonrpc: "2.0", method: END_OF_INPUT } as Message);
    };
    this.input.on("data", onData).once("end", onEnd).once("error", onEnd);
    return { dispose: () => this.input.off("data", onData) };
  }

  private pending(): Buffer {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }

  private take(length: number): Buffer {
    const bytes = this.pending();
    this.chunks = length < bytes.length ? [bytes.subarray(length)] : [];
    this.buffered -= length;
    return bytes.subarray(0, length);
  }

  /** False when more input is needed. */
  private readHeader(): boolean {
    const text = this.pending().toString("latin1", 0, MAX_HEADER_BYTES);
    const blankLine = /\r?\n\r?\n/.exec(text);
    if (!blankLine) {
      if (text.length < MAX_HEADER_BYTES) return false;
      this.loseTrack("Expected a Content-Length header.");
      this.take(MAX_HEADER_BYTES / 2); // The rest may hold the start of a real header.
      return true;
    }
    const header = text.slice(0, blankLine.index);
    this.take(blankLine.index + blankLine[0].length);
    if (header.trim() === "") return true;

    // What is left of a broken message may come first, so the last length is the one that counts.
    const length = [...header.matchAll(LENGTH_HEADER)].at(-1)?.[1].trim();
    if (length === undefined) this.loseTrack("The message has no Content-Length header.");
    else if (!/^\d+$/.test(length)) this.loseTrack(`Content-Length must be a number, not "${length.slice(0, 40)}".`);
    else if (Number(length) > MAX_MESSAGE_BYTES) {
      this.loseTrack(`Content-Length ${length.slice(0, 40)} is over the limit of ${MAX_MESSAGE_BYTES} bytes.`);
    } else {
      this.bodyLength = Number(length);
      this.lost = false;
    }
    return true;
  }

  private readBody(length: number, deliver: DataCallback): boolean {
    if (this.buffered < length) return false;
    this.bodyLength = undefined;
    let message: unknown;
    try {
      message = JSON.parse(this.take(length).toString("utf8"));
    } catch (error) {
      this.refuse(ErrorCodes.ParseError, `The message is not valid JSON: ${(error as Error).message}`);
      return true;
    }
    if (isWellFormed(message)) deliver(message);
    else this.refuse(ErrorCodes.InvalidRequest, "The message is not a JSON-RPC request or response.", idOf(message));
    return true;
  }

  private loseTrack(reason: string): void {
    if (!this.lost) this.refuse(ErrorCodes.ParseError, reason);
    this.lost = true;
  }

  private refuse(code: number, message: string, id: ResponseMessage["id"] = null): void {
    log.warn(message);
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
    void this.writer.write(response);
  }
}

function idOf(message: unknown): ResponseMessage["id"] {
  const id = (message as { id?: unknown } | null)?.id;
  return typeof id === "string" || typeof id === "number" ? id : null;
}

function isWellFormed(value: unknown): value is Message {
  const message = value as Message | undefined;
  // The connection handles cancellation itself, and trusts it to name a request.
  if (Message.isNotification(message)) return message.method !== "$/cancelRequest" || idOf(message.params) !== null;
  return Message.isRequest(message) || Message.isResponse(message);
}
