/** The interpreter's memory: one flat run of bytes that is never reused. A value is a copy of some of them. */
import type { TyId } from "../../types";
import { alignUp } from "../layout/model";
import { POINTER_SIZE } from "../type-facts";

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

export function toInteger(value: Value, signed = false): bigint {
  let result = 0n;
  if (value.length <= 4 || (value.length === 8 && value[6] === 0 && value[7] === 0)) result = BigInt(toNumber(value));
  else for (let at = value.length - 1; at >= 0; at--) result = (result << 8n) | BigInt(value[at]);
  return signed ? BigInt.asIntN(value.length * 8, result) : result;
}

/** For addresses and lengths, which are exact well beyond the size of the memory. */
export function toNumber(value: Value): number {
  let result = 0;
  for (let at = value.length - 1; at >= 0; at--) result = result * 256 + value[at];
  return result;
}

export function fromInteger(integer: bigint | number, size: number): Value {
  const value = new Uint8Array(size);
  if (integer >= 0 && integer <= 0xffffffff) {
    for (let at = 0, rest = Number(integer); at < size && rest !== 0; at++, rest >>>= 8) value[at] = rest;
  } else {
    for (let at = 0, rest = BigInt(integer); at < size; at++, rest >>= 8n) value[at] = Number(rest & 255n);
  }
  return value;
}

export function fromBool(truth: boolean): Value {
  return Uint8Array.of(truth ? 1 : 0);
}

export function toFloat(value: Value): number {
  const view = new DataView(value.buffer, value.byteOffset, value.length);
  return value.length === 4
    ? view.getFloat32(0, true)
    : value.length === 8
      ? view.getFloat64(0, true)
      : cannot("compute with f16 or f128");
}

export function fromFloat(float: number, size: number): Value {
  if (size !== 4 && size !== 8) cannot("compute with f16 or f128");
  return new Uint8Array((size === 4 ? Float32Array : Float64Array).of(float).buffer);
}

export function pointerTo({ address, meta }: { address: number; meta?: number }): Value {
  const pointer = new Uint8Array(meta === undefined ? POINTER_SIZE : 2 * POINTER_SIZE);
  pointer.set(fromInteger(address, POINTER_SIZE));
  if (meta !== undefined) pointer.set(fromInteger(meta, POINTER_SIZE), POINTER_SIZE);
  return pointer;
}

export function pointee(pointer: Value, ty: TyId): Location {
  const meta = pointer.length > POINTER_SIZE ? toNumber(pointer.subarray(POINTER_SIZE, 2 * POINTER_SIZE)) : undefined;
  return { address: toNumber(pointer.subarray(0, POINTER_SIZE)), ty, meta };
}

/** Function pointers and vtables are handles: a type's id, moved well away from every address. */
const FIRST_HANDLE = 2 ** 40;
export const handleOf = (ty: TyId): number => FIRST_HANDLE + ty;

export function typeOfHandle(handle: number | undefined): TyId {
  return handle !== undefined && handle >= FIRST_HANDLE && handle < FIRST_HANDLE + 2 ** 31
    ? ((handle - FIRST_HANDLE) as TyId)
    : cannot("follow an invalid function pointer or vtable");
}

/** Below it are null and the dangling pointers of empty collections. */
const FIRST_ADDRESS = 4096;
export const MEMORY_LIMIT = 32 << 20;

export class Memory {
  private bytes = new Uint8Array(2 * FIRST_ADDRESS);
  private end = FIRST_ADDRESS;

  allocate(size: number, align: number): number {
    const address = alignUp(this.end, align);
    if (!(address + size <= MEMORY_LIMIT)) cannot(`use more than ${MEMORY_LIMIT >> 20} MB of memory`);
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
