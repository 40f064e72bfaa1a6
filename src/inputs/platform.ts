/** What a crate's `cfg` tells of how its platform stores numbers and pointers. Sizes are in bytes. */
import { getOrAdd } from "../base/collections";
import { oncePer } from "../base/once";
import type { Crate } from "./crate-graph";

/** For the sizes 1, 2, 4, 8 and 16. A list ends where the alignment is not known. */
type Alignments = readonly number[];

/** Interned, so `===` compares platforms, and all the crates of one share their layouts. */
export interface Platform {
  readonly pointerSize: number;
  readonly isBigEndian: boolean;
  readonly integerAligns: Alignments;
  readonly floatAligns: Alignments;
  /** The least size of a `#[repr(C)]` enum. */
  readonly cEnumSize: number;
}

type Aligned = Pick<Platform, "integerAligns" | "floatAligns">;

const NATURAL: Alignments = [1, 2, 4, 8, 16];
const AT_MOST_8: Alignments = [1, 2, 4, 8, 8];
const AT_MOST_4: Alignments = [1, 2, 4, 4, 4];
const LOOSE_64_BITS: Alignments = [1, 2, 4, 4, 16];

function aligned(integerAligns: Alignments, floatAligns = NATURAL): Aligned {
  return { integerAligns, floatAligns };
}

/** No `cfg` gives these. They follow from the `data-layout` in `rustc --print target-spec-json`. */
function alignmentsOf(arch: string | undefined, os: string | undefined, pointerSize: number): Aligned {
  switch (arch) {
    case undefined:
    case "aarch64":
    case "arm64ec":
    case "bpf":
    case "loongarch64":
    case "mips64":
    case "mips64r6":
    case "nvptx64":
    case "riscv64":
    case "sparc64":
    case "wasm64":
    case "x86_64":
    case "xtensa":
      return aligned(NATURAL);
    case "amdgpu":
    case "hexagon":
    case "loongarch32":
    case "mips":
    case "mips32r6":
    case "powerpc":
    case "riscv32":
      return aligned(AT_MOST_8);
    case "arm":
      return os === "ios" ? aligned(AT_MOST_4, LOOSE_64_BITS) : aligned(AT_MOST_8);
    case "avr":
      return aligned([1, 1, 1, 1, 1], [1, 2, 1, 1, 16]);
    case "csky":
      return aligned(AT_MOST_4, LOOSE_64_BITS);
    case "m68k":
      return aligned([1, 2, 2, 4, 4]);
    case "msp430":
      return aligned([1, 2, 2, 2, 2], [1, 2, 2, 2, 16]);
    case "powerpc64":
      return aligned(NATURAL, os === "aix" ? LOOSE_64_BITS : NATURAL);
    case "s390x":
      return aligned(AT_MOST_8, AT_MOST_8);
    case "sparc":
      return aligned(NATURAL, AT_MOST_8);
    case "wasm32":
      return aligned(NATURAL, os === "emscripten" ? AT_MOST_8 : NATURAL);
    case "x86":
      return os === "windows" || os === "uefi" ? aligned(NATURAL) : aligned(LOOSE_64_BITS, LOOSE_64_BITS);
    default: {
      const known = NATURAL.filter((size) => size <= pointerSize);
      return aligned(known, known);
    }
  }
}

/** Where C on Arm makes an enum as small as its values allow. */
const SYSTEMS_WITH_SHORT_ENUMS = new Set(["none", "nuttx", "rtems", "vexos"]);

const platforms = new Map<string, Platform>();

/** A crate whose `cfg` names no platform is taken to be for a little-endian 64-bit one. */
export const platformOf = oncePer(({ cfg }: Pick<Crate, "cfg">): Platform => {
  const valueOf = (key: string): string | undefined =>
    cfg.find((atom) => atom.startsWith(`${key}=`))?.slice(key.length + 1);
  const [arch, os] = [valueOf("target_arch"), valueOf("target_os")];
  const pointerSize = [2, 4].find((size) => valueOf("target_pointer_width") === String(size * 8)) ?? 8;
  const hasShortEnums = arch === "hexagon" || (arch === "arm" && SYSTEMS_WITH_SHORT_ENUMS.has(os ?? "none"));
  const platform: Platform = {
    pointerSize,
    isBigEndian: valueOf("target_endian") === "big",
    ...alignmentsOf(arch, os, pointerSize),
    cEnumSize: hasShortEnums ? 1 : Math.min(pointerSize, 4),
  };
  return getOrAdd(platforms, JSON.stringify(platform), () => platform);
});

export function integerAlign({ integerAligns }: Platform, size: number): number | undefined {
  return integerAligns.at(Math.log2(size));
}

export function floatAlign({ floatAligns }: Platform, size: number): number | undefined {
  return floatAligns.at(Math.log2(size));
}
