/** The widths and limits of the integer types. */
import type { Platform } from "../../inputs/platform";
import { primitiveNameOf } from "./build";
import type { TyId } from "./ty";

export interface IntegerType {
  readonly bits: number;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

const FIXED_WIDTH = new Map<string, IntegerType>();
for (const bits of [8, 16, 32, 64, 128]) {
  const half = 1n << BigInt(bits - 1);
  FIXED_WIDTH.set(`i${bits}`, { bits, signed: true, min: -half, max: half - 1n });
  FIXED_WIDTH.set(`u${bits}`, { bits, signed: false, min: 0n, max: 2n * half - 1n });
}

export function integerTypeOf(ty: TyId, { pointerSize }: Platform): IntegerType | undefined {
  const name = primitiveNameOf(ty);
  return name && FIXED_WIDTH.get(name === "usize" || name === "isize" ? `${name[0]}${pointerSize * 8}` : name);
}
