/**
 * What each fragment specifier accepts.
 *
 * rustc commits to an arm as soon as a fragment can begin at a token, and a fragment that then fails to parse is an
 * error. So the first token alone chooses between arms, and the rest only needs to be passed over.
 */
import type { Edition } from "../../inputs/crate-graph";
import { Kind, type OpaqueFragment, isReserved, isClose, wordSet } from "../tokens/kinds";
import { type Skipper, canBeginExpression } from "../tokens/skipper";
import type { Tokens } from "../tokens/tokens";

/** `pat` and `expr` have their newest meaning here; `specifierOf` maps older editions to the other two. */
export type Specifier = OpaqueFragment | "tt" | "ident" | "lifetime" | "pat_param" | "expr_2021";

const SPECIFIERS = wordSet("block expr expr_2021 ident item lifetime literal meta pat pat_param path stmt tt ty vis");
const TYPE_KEYWORDS = wordSet("_ for impl fn unsafe extern typeof");
const TYPE_STARTS = wordSet("( [ ! * & && ? < << ::");
const PATTERN_STARTS = wordSet("( [ & && - .. ... ..= < << ::");

export function specifierOf(name: string, edition: Edition): Specifier | undefined {
  if (name === "pat" && edition < 2021) return "pat_param";
  if (name === "expr" && edition < 2024) return "expr_2021";
  return SPECIFIERS.has(name) ? (name as Specifier) : undefined;
}

function canBeginType(tokens: Tokens, at: number): boolean {
  const word = tokens.word(at);
  if (word) return !isReserved(word) || TYPE_KEYWORDS.has(word);
  const fragment = tokens.fragmentAt(at);
  if (fragment) return fragment === "ty" || fragment === "path";
  return tokens.kind(at) === Kind.Lifetime || TYPE_STARTS.has(tokens.operator(at));
}

function canBeginPattern(tokens: Tokens, at: number): boolean {
  const fragment = tokens.fragmentAt(at);
  if (fragment) return ["pat", "expr", "literal", "path", "ty"].includes(fragment);
  const kind = tokens.kind(at);
  return kind === Kind.Ident || kind === Kind.Literal || PATTERN_STARTS.has(tokens.operator(at));
}

/** Moves the skipper past one fragment. Returns false if none can begin where it stands. */
export function skipFragment(skipper: Skipper, specifier: Specifier): boolean {
  const { tokens, at } = skipper;
  const kind = tokens.kind(at);
  if (isClose(kind)) return false;
  switch (specifier) {
    case "tt":
      skipper.at = tokens.after(at);
      return true;
    case "ident":
      skipper.at++;
      return kind === Kind.Ident && !tokens.is(at, "_");
    case "lifetime":
      skipper.at++;
      return kind === Kind.Lifetime;
    case "literal":
      return skipper.literal();
    case "block":
      return skipper.block();
    case "expr":
    case "expr_2021":
      if (specifier === "expr_2021" && (tokens.is(at, "_") || tokens.is(at, "const"))) return false;
      if (tokens.is(at, "let") || !canBeginExpression(tokens, at)) return false;
      skipper.expression();
      break;
    case "ty":
      if (!canBeginType(tokens, at)) return false;
      skipper.type();
      break;
    case "pat":
    case "pat_param":
      if (!canBeginPattern(tokens, at) && !(specifier === "pat" && tokens.isAlone(at, Kind.Pipe))) return false;
      skipper.pattern(specifier === "pat");
      break;
    case "path":
    case "meta": {
      const fragment = tokens.fragmentAt(at);
      const isForwarded = fragment === "path" || fragment === "ty" || fragment === "meta" || fragment === "expr";
      if (kind !== Kind.Ident && !tokens.isPathSeparator(at) && !isForwarded) return false;
      if (specifier === "path") skipper.path("type");
      else skipper.meta();
      break;
    }
    case "vis":
      skipper.visibility();
      return kind === Kind.Ident || kind === Kind.Comma || kind <= Kind.OpaqueOpen || canBeginType(tokens, at);
    case "stmt":
      skipper.statement();
      break;
    case "item":
      skipper.item();
      break;
  }
  return skipper.at > at;
}
