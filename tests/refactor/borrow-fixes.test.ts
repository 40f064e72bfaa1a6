import { testFixes } from "../support/fixes";
import { MENDED, NOT_OFFERED } from "./borrow-fix-programs";

testFixes(MENDED, NOT_OFFERED);
