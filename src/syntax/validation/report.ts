import type { TextRange } from "../../base/text";

export type Report = (range: TextRange, message: string) => void;
