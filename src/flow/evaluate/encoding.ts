/** Numbers and pointers as the bytes that a platform stores for them. */
import type { Platform } from "../../inputs/platform";
import { type TyId, integerTypeOf } from "../../types";
import { type Location, type Value, cannot } from "./memory";

export class Encoding {
  constructor(readonly platform: Platform) {}

  /** For addresses and lengths, which are exact well beyond the size of the memory. */
  toNumber(value: Value): number {
    const bytes = this.lowByteFirst(value);
    let result = 0;
    for (let at = bytes.length - 1; at >= 0; at--) result = result * 256 + bytes[at];
    return result;
  }

  toInteger(value: Value, signed = false): bigint {
    const bytes = this.lowByteFirst(value);
    let result = 0n;
    if (bytes.length <= 4 || (bytes.length === 8 && bytes[6] === 0 && bytes[7] === 0))
      result = BigInt(this.toNumber(value));
    else for (let at = bytes.length - 1; at >= 0; at--) result = (result << 8n) | BigInt(bytes[at]);
    return signed ? BigInt.asIntN(bytes.length * 8, result) : result;
  }

  integerOf(value: Value, ty: TyId): bigint {
    return this.toInteger(value, integerTypeOf(ty, this.platform)?.signed);
  }

  fromInteger(integer: bigint | number, size: number): Value {
    const value = new Uint8Array(size);
    if (integer >= 0 && integer <= 0xffffffff) {
      for (let at = 0, rest = Number(integer); at < size && rest !== 0; at++, rest >>>= 8) value[at] = rest;
    } else {
      for (let at = 0, rest = BigInt(integer); at < size; at++, rest >>= 8n) value[at] = Number(rest & 255n);
    }
    return this.platform.isBigEndian ? value.reverse() : value;
  }

  toFloat(value: Value): number {
    const view = floatView(value);
    const isLittleEndian = !this.platform.isBigEndian;
    return value.length === 4 ? view.getFloat32(0, isLittleEndian) : view.getFloat64(0, isLittleEndian);
  }

  fromFloat(float: number, size: number): Value {
    const value = new Uint8Array(size);
    floatView(value)[size === 4 ? "setFloat32" : "setFloat64"](0, float, !this.platform.isBigEndian);
    return value;
  }

  pointerTo({ address, meta }: { address: number; meta?: number }): Value {
    const { pointerSize } = this.platform;
    const pointer = new Uint8Array(meta === undefined ? pointerSize : 2 * pointerSize);
    pointer.set(this.fromInteger(address, pointerSize));
    if (meta !== undefined) pointer.set(this.fromInteger(meta, pointerSize), pointerSize);
    return pointer;
  }

  pointee(pointer: Value, ty: TyId): Location {
    const { pointerSize } = this.platform;
    const word = (at: number): number => this.toNumber(pointer.subarray(at, at + pointerSize));
    return { address: word(0), ty, meta: pointer.length > pointerSize ? word(pointerSize) : undefined };
  }

  private lowByteFirst(value: Value): Value {
    return this.platform.isBigEndian ? value.toReversed() : value;
  }
}

function floatView(value: Value): DataView {
  if (value.length !== 4 && value.length !== 8) cannot("compute with f16 or f128");
  return new DataView(value.buffer, value.byteOffset, value.length);
}
