/**
 * The bytes of a block: named sections of numbered records, each of which can be decoded on its own.
 *
 *     u32 length of the manifest | u32 length of the payload | manifest, as JSON | payload
 *
 * In the payload, a section of n records is their bytes followed by n + 1 offsets (u32, little-endian).
 * A record is a value of `codec.ts` or a text in UTF-8, and an empty one is `undefined`. The last section is the
 * string table.
 */
import { digest } from "./cache-key";
import { Decoder, Encoder } from "./codec";
import type { FileReads } from "./provenance";

export interface Provenance {
  readonly key: string;
  /** The tags of the crates that ids refer to, the block's own first. */
  readonly crates: readonly string[];
  readonly reads: FileReads;
  /** The blocks that were read to make this one. */
  readonly consulted: readonly (readonly [tag: string, fingerprint: string])[];
}

export interface Manifest extends Provenance {
  /** Equal for blocks that give equal answers. */
  readonly fingerprint: string;
  readonly isDraft: boolean;
  readonly shapes: readonly string[][];
  readonly sections: Readonly<Record<string, Section>>;
}

interface Section {
  /** Where its offsets begin in the payload. */
  readonly offsets: number;
  readonly count: number;
}

const WORD = 4;
const HEADER = 2 * WORD;
const STRINGS = "strings";
/** Tags such as `kind` are no longer than this. */
const SHORT_STRING = 12;

/** V8 keeps one copy of each property name, and compares those by address rather than letter by letter. */
function asPropertyName(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0];
}

export class Block {
  readonly payload: Buffer;
  private readonly decoder: Decoder;
  private readonly strings = new Map<number, string>();

  constructor(
    readonly bytes: Buffer,
    readonly manifest: Manifest,
  ) {
    this.payload = bytes.subarray(HEADER + bytes.readUInt32LE(0));
    this.decoder = new Decoder(this.payload, manifest.shapes, (row) => this.strings.get(row) ?? this.decodeString(row));
  }

  count(section: string): number {
    return this.manifest.sections[section].count;
  }

  record(name: string, index: number): unknown {
    const section = this.manifest.sections[name];
    if (!(index >= 0 && index < section.count)) throw new RangeError(`${this.manifest.key} has no ${name} ${index}`);
    const start = this.offset(section, index);
    return start === this.offset(section, index + 1) ? undefined : this.decoder.valueAt(start);
  }

  /** For a section that `addTexts` wrote. */
  text(name: string, index: number): string | undefined {
    const section = this.manifest.sections[name];
    const [start, end] = [this.offset(section, index), this.offset(section, index + 1)];
    return start === end ? undefined : this.payload.toString("utf8", start, end);
  }

  private offset(section: Section, index: number): number {
    return this.payload.readUInt32LE(section.offsets + index * WORD);
  }

  private decodeString(row: number): string {
    let text = this.text(STRINGS, row) ?? "";
    if (text.length <= SHORT_STRING) text = asPropertyName(text);
    this.strings.set(row, text);
    return text;
  }
}

/** Undefined for bytes that are not a whole block. Noticing damage within is the store's job. */
export function openBlock(stored: Uint8Array): Block | undefined {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  if (bytes.length < HEADER) return undefined;
  const manifestEnd = HEADER + bytes.readUInt32LE(0);
  if (manifestEnd + bytes.readUInt32LE(WORD) !== bytes.length) return undefined;
  try {
    return new Block(bytes, JSON.parse(bytes.toString("utf8", HEADER, manifestEnd)) as Manifest);
  } catch {
    return undefined;
  }
}

export function withManifest({ payload }: { readonly payload: Buffer }, manifest: Manifest): Buffer {
  const text = Buffer.from(JSON.stringify(manifest));
  const header = Buffer.alloc(HEADER);
  header.writeUInt32LE(text.length, 0);
  header.writeUInt32LE(payload.length, WORD);
  return Buffer.concat([header, text, payload]);
}

export class BlockWriter {
  private readonly encoder = new Encoder();
  private readonly sections: Record<string, Section> = {};

  addSection(name: string, count: number, recordAt: (index: number) => unknown): void {
    this.writeSection(name, count, (index) => {
      const record = recordAt(index);
      if (record !== undefined) this.encoder.value(record);
    });
  }

  addTexts(name: string, count: number, textAt: (index: number) => string | undefined): void {
    this.writeSection(name, count, (index) => {
      const text = textAt(index);
      if (text) this.encoder.utf8(text);
    });
  }

  /**
   * A complete block keeps the fingerprint of its draft. The blocks of dependents refer only to what the draft already
   * had, so they stay valid.
   */
  finish(provenance: Provenance, draftFingerprint?: string): Block {
    const { encoder, sections } = this;
    const strings = [...encoder.strings.keys()];
    this.addTexts(STRINGS, strings.length, (row) => strings[row]);
    const { shapes, bytes: payload } = encoder;
    const fingerprint = draftFingerprint ?? digest(JSON.stringify([provenance.crates, shapes, sections]), payload);
    const manifest = { ...provenance, fingerprint, isDraft: draftFingerprint === undefined, shapes, sections };
    return new Block(withManifest({ payload }, manifest), manifest);
  }

  private writeSection(name: string, count: number, write: (index: number) => void): void {
    const { encoder } = this;
    const offsets = new DataView(new ArrayBuffer((count + 1) * WORD));
    for (let index = 0; index < count; index++) {
      offsets.setUint32(index * WORD, encoder.length, true);
      write(index);
    }
    offsets.setUint32(count * WORD, encoder.length, true);
    this.sections[name] = { offsets: encoder.length, count };
    encoder.raw(new Uint8Array(offsets.buffer));
  }
}
