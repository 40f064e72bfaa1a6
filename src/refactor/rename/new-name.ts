/** Checks the name that the user typed. */
import type { Edition } from "../../inputs/crate-graph";
import { isKeyword, normalised } from "../../syntax";
import { Refusal } from "../edit";

export interface NewName {
  /** Without `r#`; with its quote for a lifetime or label. */
  readonly bare: string;
  /** As it is written in a crate of that edition. */
  spelt(edition: Edition): string;
}

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

export function parseNewName(typed: string, isLifetime: boolean): NewName {
  const trimmed = normalised(typed.trim());
  const name = isLifetime ? trimmed.replace(/^'/, "") : trimmed.replace(/^r#/, "");
  if (!IDENTIFIER.test(name)) throw new Refusal(`\`${typed}\` is not a valid ${isLifetime ? "lifetime" : "name"}.`);
  if (/^(self|Self|super|crate)$/.test(name) || (isLifetime && (name === "_" || isKeyword(name)))) {
    throw new Refusal(`\`${trimmed}\` is reserved.`);
  }
  const bare = isLifetime ? `'${name}` : name;
  return { bare, spelt: (edition) => (!isLifetime && name !== "_" && isKeyword(name, edition) ? `r#${name}` : bare) };
}
