/** The interpreter's memory: one flat run of bytes that is never reused. A value is a copy of some of them. */
import type { TyId } from "../../types";
import { alignUp } from "../layout/model";

export type Value = Uint8Array;

/** Where a value is. `meta` is the length of a slice or string, or the handle of the type behind a `dyn`. */
export interface Location {
  readonly address: number;
  readonly ty: TyId;
  readonly meta?: number;
}

/** Ends a run: the program panicked, or did something that the interpreter cannot. */
export class Stop extends Error {}

export function cannot(what: string): never {
  throw new Stop(`cannot ${what}`);
}

export function panic(message: string): never {
  throw new Stop(`panicked: ${message}`);
}

export const NOTHING: Value = new Uint8Array(0);

export function fromBool(truth: boolean): Value {
  return Uint8Array.of(truth ? 1 : 0);
}

/** Below it are null and the dangling pointers of empty collections. */
const FIRST_ADDRESS = 4096;
export const MEMORY_LIMIT = 32 << 20;

export class Memory {
  private bytes = new Uint8Array(2 * FIRST_ADDRESS);
  private end = FIRST_ADDRESS;

  constructor(private readonly pointerSize: number) {}

  allocate(size: number, align: number): number {
    const address = alignUp(this.end, align);
    if (!(address + size <= MEMORY_LIMIT)) cannot(`use more than ${MEMORY_LIMIT >> 20} MB of memory`);
    if (address + size >= 256 ** this.pointerSize) cannot("use more memory than the target can address");
    this.end = address + size;
    if (this.end > this.bytes.length) {
      const grown = new Uint8Array(Math.min(2 * this.end, MEMORY_LIMIT));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return address;
  }

  store(value: Value, align: number): number {
    const address = this.allocate(value.length, align);
    this.write(address, value);
    return address;
  }

  read(address: number, size: number): Value {
    if (size === 0) return NOTHING;
    this.check(address, size);
    return this.bytes.slice(address, address + size);
  }

  write(address: number, value: Value): void {
    if (value.length === 0) return;
    this.check(address, value.length);
    this.bytes.set(value, address);
  }

  private check(address: number, size: number): void {
    if (address < FIRST_ADDRESS || address + size > this.end)
      cannot("access memory through a null or dangling pointer");
  }
}
