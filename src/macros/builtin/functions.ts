/** The function-like macros that the compiler implements. */
import { predicateHolds } from "../cfg";
import { type Expansion, synthesised } from "../expansion";
import { quoteString } from "../literals";
import { Output } from "../output";
import { Kind } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { TokenRange } from "../tokens/tokens";
import { asm } from "./asm";
import { type Builtin, Call } from "./call";
import { concat, concatBytes, env, includeBytes, includedText, optionEnv, stringify } from "./constants";
import type { BuiltinContext } from "./context";
import { assert, byEdition, formatArgs } from "./format-args";

const nothing: Builtin = () => synthesised("");
const stdPanic: Builtin = (call) => byEdition(call, "panic", call.context.stdTag ?? call.context.coreTag);
// Expansions are kept while the text around them moves, so they cannot depend on a position.
const position: Builtin = (call) => call.guess("0u32");

const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    asm: (call) => asm(call, false),
    assert,
    cfg: (call) => call.result(String(holds(call, call.tokens.splitAtCommas(call.inside)[0]))),
    cfg_select: cfgSelect,
    column: position,
    compile_error: (call) => synthesised("", call.string() ?? call.error),
    concat,
    concat_bytes: concatBytes,
    const_format_args: formatArgs,
    core_panic: (call) => byEdition(call, "panic", call.context.coreTag),
    env,
    file: (call) => call.result(quoteString(call.context.filePath())),
    format_args: formatArgs,
    format_args_nl: formatArgs,
    global_asm: nothing,
    include: (call) => call.result(includedText(call) ?? ""),
    include_bytes: includeBytes,
    include_str: (call) => call.result(quoteString(includedText(call) ?? "")),
    iter: (call) => copied(call, call.inside),
    line: position,
    log_syntax: nothing,
    module_path: (call) => call.result(quoteString(call.context.modulePath())),
    naked_asm: (call) => asm(call, true),
    option_env: optionEnv,
    panic: stdPanic,
    pattern_type: patternType,
    quote: (call) => call.result(`$crate#${call.context.coreTag}::default::Default::default()`),
    std_panic: stdPanic,
    stringify,
    trace_macros: nothing,
    unreachable: (call) => byEdition(call, "unreachable", call.context.coreTag),
  }),
);

function builtinNamed(name: string): Builtin | undefined {
  return BUILTINS.get(name);
}

/** `input` is the call's token tree, with its delimiters. Undefined if `name` is no function-like built-in. */
export function expandBuiltin(name: string, input: string, context: BuiltinContext): Expansion | undefined {
  return builtinNamed(name)?.(new Call(input, context, builtinNamed));
}

/** The string that the first argument in the token tree `input` is or expands to, such as the path of an `include!`. */
export function evaluateString(input: string, context: BuiltinContext): string | undefined {
  return new Call(input, context, builtinNamed).string();
}

function holds(call: Call, predicate: TokenRange | undefined): boolean {
  if (!predicate) return call.fail("expected a configuration predicate") ?? false;
  return predicateHolds(call.tokens, predicate, call.context.cfg);
}

function copied(call: Call, range: TokenRange): Expansion {
  return new Output().copy(call.tokens, range).finish(call.error);
}

function cfgSelect(call: Call): Expansion {
  const { tokens, inside } = call;
  for (let start = inside.start; start < inside.end;) {
    let arrow = start;
    while (arrow < inside.end && tokens.operator(arrow) !== "=>") arrow = tokens.after(arrow);
    if (arrow >= inside.end) return synthesised("", "expected `=>` after the predicate");
    const skipper = new Skipper(tokens, arrow + 2);
    const isBraced = tokens.kind(skipper.at) === Kind.BraceOpen;
    if (isBraced) skipper.block();
    else if (tokens.kind(skipper.at) === Kind.Ident && !tokens.is(skipper.at, "let")) skipper.statement();
    else skipper.expression();
    if (tokens.is(start, "_") || holds(call, { start, end: arrow })) {
      return copied(call, isBraced ? tokens.inside(arrow + 2) : { start: arrow + 2, end: skipper.at });
    }
    start = tokens.kind(skipper.at) === Kind.Comma ? skipper.at + 1 : skipper.at;
  }
  return synthesised("", "none of the predicates in this `cfg_select` evaluated to true");
}

/** A pattern type is treated as the type that it restricts. */
function patternType(call: Call): Expansion {
  const skipper = new Skipper(call.tokens, call.inside.start);
  skipper.type();
  call.error = skipper.problem;
  return copied(call, { start: call.inside.start, end: skipper.at });
}
