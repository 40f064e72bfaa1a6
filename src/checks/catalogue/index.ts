/** Every diagnostic, by the name that turns it off. */
import { BORROW_DIAGNOSTICS } from "./borrows";
import type { Definition } from "./define";
import { FLOW_DIAGNOSTICS } from "./flow";
import { ITEM_DIAGNOSTICS } from "./items";
import { LIFETIME_DIAGNOSTICS } from "./lifetimes";
import { LINT_DIAGNOSTICS } from "./lints";
import { NAME_DIAGNOSTICS } from "./names";
import { TRAIT_DIAGNOSTICS } from "./traits";
import { TYPE_DIAGNOSTICS } from "./types";

export type { Severity } from "./define";

export const DIAGNOSTICS = {
  ...NAME_DIAGNOSTICS,
  ...TYPE_DIAGNOSTICS,
  ...TRAIT_DIAGNOSTICS,
  ...ITEM_DIAGNOSTICS,
  ...LIFETIME_DIAGNOSTICS,
  ...FLOW_DIAGNOSTICS,
  ...BORROW_DIAGNOSTICS,
  ...LINT_DIAGNOSTICS,
} satisfies Record<string, Definition>;

export type DiagnosticId = keyof typeof DIAGNOSTICS;
