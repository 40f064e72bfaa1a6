/**
 * One shelf of the disk cache: a file per key, which any number of processes may read and write at once.
 *
 * A file is its payload, then a CRC-32 of it, then the digest of the server's build and the key.
 */
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { crc32 } from "node:zlib";
import { BUILD_ID } from "../../base/installation";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { messageOf } from "../events";
import { cacheFolder } from "../paths";

export const SHELVES = ["blocks", "expansions", "items", "projects"] as const;
export type Shelf = (typeof SHELVES)[number];

const DIGEST_BYTES = 20;
const TRAILER_BYTES = 4 + DIGEST_BYTES;
/** Eviction goes by modification time, which a read renews at most this often. */
const RENEW_AFTER_MS = 3_600_000;

export class DiskStore {
  private readonly folder: FilePath;

  constructor(
    shelf: Shelf,
    root = cacheFolder(),
    private readonly buildId = BUILD_ID,
  ) {
    this.folder = `${root}/${shelf}`;
  }

  /** The result starts at offset 0 of a buffer of its own, so wider typed arrays can view it. */
  load(key: string): Uint8Array | undefined {
    const digest = this.digestOf(key);
    const bytes = readAndRenew(`${this.folder}/${digest.toString("hex")}`);
    if (!bytes || bytes.length < TRAILER_BYTES) return undefined;
    const payload = new Uint8Array(bytes.buffer, 0, bytes.length - TRAILER_BYTES);
    return trailerOf(payload, digest).equals(bytes.subarray(payload.length)) ? payload : undefined;
  }

  store(key: string, payload: Uint8Array): void {
    const digest = this.digestOf(key);
    const file = `${this.folder}/${digest.toString("hex")}`;
    const partial = `${file}.${randomUUID()}.partial`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(partial, payload);
      fs.appendFileSync(partial, trailerOf(payload, digest));
      fs.renameSync(partial, file);
    } catch (error) {
      log.debug(`not cached: ${messageOf(error)}`);
      fs.unlink(partial, () => {});
    }
  }

  loadJson<T>(key: string): T | undefined {
    const bytes = this.load(key);
    return bytes && (JSON.parse(Buffer.from(bytes.buffer, 0, bytes.length).toString()) as T);
  }

  storeJson(key: string, value: unknown): void {
    this.store(key, Buffer.from(JSON.stringify(value)));
  }

  private digestOf(key: string): Buffer {
    return createHash("sha1").update(`${this.buildId}\n`).update(key).digest();
  }
}

function trailerOf(payload: Uint8Array, digest: Buffer): Buffer {
  const trailer = Buffer.alloc(TRAILER_BYTES);
  digest.copy(trailer, trailer.writeUInt32LE(crc32(payload)));
  return trailer;
}

function readAndRenew(file: FilePath): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    const { size, mtimeMs } = fs.fstatSync(descriptor);
    const bytes = new Uint8Array(size);
    fs.readSync(descriptor, bytes, 0, size, 0);
    if (Date.now() - mtimeMs > RENEW_AFTER_MS) fs.utimes(file, new Date(), new Date(), () => {});
    return bytes;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
