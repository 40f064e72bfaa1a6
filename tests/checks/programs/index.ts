/**
 * Programs with the compiler's verdict, which `npm run test:rustc` confirms. Each is a library of edition 2024, unless
 * it starts with `//- /main.rs crate:main edition:N`, which may end in `bin`.
 */
import * as borrows from "./borrows";
import * as flow from "./flow";
import * as items from "./items";
import * as lifetimes from "./lifetimes";
import * as lints from "./lints";
import * as names from "./names";
import * as traits from "./traits";
import * as types from "./types";

const FAMILIES = [names, types, traits, items, lifetimes, flow, borrows, lints];

/** A diagnostic, its code, a program with that one fault marked «so», and optionally the message. */
export const FAULTY = FAMILIES.flatMap((family) => family.FAULTY);

/** Programs that get no error and no warning. */
export const VALID = FAMILIES.flatMap((family) => family.VALID);

export function fixtureText(marked) {
  const program = marked.replace(/[«»]/g, "");
  return program.startsWith("//-") ? program : `//- /main.rs crate:main edition:2024\n${program}`;
}
