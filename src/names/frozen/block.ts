/**
 * The bytes of a block: named sections of numbered records, each of which can be decoded on its own.
 *
 *     u32 length of the manifest | u32 length of the payload | manifest, as JSON | payload
 *
 * In the payload, a section of n records is their bytes followed by n + 1 offsets (u32, little-endian).
 * A record is MessagePack whose object shapes are listed once, in the manifest; an empty one is `undefined`.
 */
import { Packr, Unpackr } from "msgpackr";
import { digest } from "./cache-key";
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
  readonly shapes: readonly string[][];
  readonly sections: Readonly<Record<string, { readonly offsets: number; readonly count: number }>>;
}

const WORD = 4;
const HEADER = 2 * WORD;
/** Far more than the records have. Past the limit, a shape would be repeated in each record that uses it. */
const MAX_SHAPES = 4096;

export class Block {
  readonly payload: Buffer;
  private readonly unpackr: Unpackr;

  constructor(
    readonly bytes: Buffer,
    readonly manifest: Manifest,
  ) {
    this.payload = bytes.subarray(HEADER + bytes.readUInt32LE(0));
    this.unpackr = new Unpackr({
      getStructures: () => manifest.shapes.map((shape) => [...shape]),
      maxSharedStructures: MAX_SHAPES,
    });
  }

  count(section: string): number {
    return this.manifest.sections[section].count;
  }

  record(section: string, index: number): unknown {
    const { offsets, count } = this.manifest.sections[section];
    if (!(index >= 0 && index < count)) throw new RangeError(`${this.manifest.key} has no ${section} ${index}`);
    const start = this.payload.readUInt32LE(offsets + index * WORD);
    const end = this.payload.readUInt32LE(offsets + (index + 1) * WORD);
    return start === end ? undefined : this.unpackr.unpack(this.payload, { start, end });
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
  private readonly shapes: string[][] = [];
  private readonly packr = new Packr({ structures: this.shapes, maxSharedStructures: MAX_SHAPES });
  private readonly sections: Record<string, { offsets: number; count: number }> = {};
  private buffer = Buffer.allocUnsafe(1 << 16);
  private length = 0;

  addSection(name: string, count: number, recordAt: (index: number) => unknown): void {
    const offsets = Buffer.allocUnsafe((count + 1) * WORD);
    for (let index = 0; index < count; index++) {
      offsets.writeUInt32LE(this.length, index * WORD);
      const record = recordAt(index);
      if (record !== undefined) this.append(this.packr.pack(record));
    }
    offsets.writeUInt32LE(this.length, count * WORD);
    this.sections[name] = { offsets: this.length, count };
    this.append(offsets);
  }

  finish(provenance: Provenance): Block {
    const { shapes, sections } = this;
    const payload = this.buffer.subarray(0, this.length);
    const fingerprint = digest(JSON.stringify([provenance.crates, shapes, sections]), payload);
    const manifest = { ...provenance, fingerprint, shapes: shapes.map((shape) => [...shape]), sections };
    return new Block(withManifest({ payload }, manifest), manifest);
  }

  private append(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) {
      const larger = Buffer.allocUnsafe(2 * (this.length + bytes.length));
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }
}
