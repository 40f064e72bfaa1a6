/** Sorts an item's attributes into those that analysis keeps, those that may be macros, and the rest. */
import { detached } from "../../base/strings";
import { isOneOf } from "../../base/tags";
import type { TextRange } from "../../base/text";
import type { CfgSet } from "../../inputs/cfg";
import { type Meta, attributeName, evaluateCfg, parseAttribute, splitArguments, withoutMarks } from "../../macros";
import type * as ast from "../../syntax";
import { normalised } from "../../syntax/spelling";
import type { MacroAttr, SimplePath } from "../model/item-tree";
import type { Attr } from "../model/items";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const KEPT = words(`path macro_use macro_export no_std no_core prelude_import lang repr fundamental deprecated unstable
  non_exhaustive must_use test bench ignore should_panic no_mangle export_name target_feature marker recursion_limit
  feature proc_macro proc_macro_attribute proc_macro_derive rustc_builtin_macro rustc_intrinsic rustc_paren_sugar
  rustc_allow_incoherent_impl rustc_has_incoherent_inherent_impls rustc_reservation_impl rustc_legacy_const_generics
  rustc_skip_during_method_dispatch rustc_coinductive rustc_diagnostic_item rustc_deprecated_safe_2024 rustc_doc_primitive
  rustc_const_unstable rustc_layout_scalar_valid_range_start rustc_layout_scalar_valid_range_end rustc_macro_transparency
  no_main thread_local rustc_on_unimplemented diagnostic::on_unimplemented diagnostic::do_not_recommend
  rustc_allowed_through_unstable_modules rustc_do_not_const_check rustc_promotable`);

const DROPPED =
  words(`inline stable cold track_caller allow warn deny forbid expect automatically_derived link link_name
  link_section link_ordinal no_link used naked instruction_set crate_name crate_type no_builtins panic_handler
  global_allocator alloc_error_handler windows_subsystem type_length_limit no_implicit_prelude collapse_debuginfo
  debugger_visualizer allow_internal_unstable allow_internal_unsafe optimize coverage may_dangle const_trait default
  ffi_const ffi_pure linkage sanitize no_sanitize needs_allocator needs_panic_runtime panic_runtime
  compiler_builtins default_lib_allocator deprecated_safe must_not_suspend unstable_feature_bound define_opaque
  cfg_eval test_case pointee cfi_encoding loop_match const_continue type_const non_exhaustive_omitted_patterns`);

/** Their arguments never matter, and std has thousands of each. */
const ONLY_PRESENCE = words("unstable rustc_const_unstable must_use");

const TOOLS = words("rustfmt clippy diagnostic miri rust_analyzer");

/** Whether the compiler itself gives the attribute its meaning. */
export function isBuiltinAttribute(path: string): boolean {
  if (KEPT.has(path) || DROPPED.has(path) || path.startsWith("rustc_")) return true;
  return path === "doc" || path === "cfg" || path === "cfg_attr" || TOOLS.has(path.slice(0, path.indexOf("::")));
}

/** Whether `use name;` finds a built-in attribute or a tool. `default` and `pointee` belong to derives. */
export function isAttributeOrTool(name: string): boolean {
  if (name === "default" || name === "pointee") return false;
  return KEPT.has(name) || DROPPED.has(name) || TOOLS.has(name) || isOneOf(name, "doc", "cfg", "cfg_attr");
}

/** Where a `MacroAttr` is written; the range itself is that of its path. */
export interface MacroAttrSpan extends TextRange {
  /** What to cut from the item so that the macro does not see itself. */
  readonly omit: TextRange;
  readonly args: TextRange | undefined;
}

export interface LoweredAttrs {
  readonly active: boolean;
  readonly attrs: readonly Attr[];
  readonly macroAttrs: readonly MacroAttr[];
  readonly spans: readonly MacroAttrSpan[];
}

const NONE: readonly never[] = [];
const NO_ATTRS: LoweredAttrs = { active: true, attrs: NONE, macroAttrs: NONE, spans: NONE };
const INACTIVE: LoweredAttrs = { ...NO_ATTRS, active: false };
const DERIVE = /^(?:(?:::)?(?:core|std|\$crate#\w+)::prelude::\w+::)?derive(?:_const)?$/;
const BUILTIN_TEST = /^(?:::)?(?:core|std)::prelude::\w+::test$/;

export function splitPath(text: string): SimplePath {
  const segments = normalised(withoutMarks(text))
    .replace(/\s+|\br#/g, "")
    .split("::");
  if (segments[0] === "" && segments.length > 1) segments[0] = "::";
  return segments;
}

function isIrrelevant(name: string, text: string): boolean {
  if (name === "allow_internal_unstable") return !text.includes("edition_panic");
  if (name === "doc") return !/^#!?\[\s*doc\s*\(/.test(text);
  // Most of std's `cfg_attr` only set up its own documentation and test runs.
  if (name === "cfg_attr") return /^#!?\[cfg_attr\((?:docsrs|doc|test), (?:doc|assert_instr)\(/.test(text);
  return DROPPED.has(name) || (name.startsWith("rustc_") && !KEPT.has(name));
}

export function lowerAttrs(nodes: readonly ast.Attr[], cfg: CfgSet): LoweredAttrs {
  let all = NO_ATTRS;
  for (const node of nodes) {
    const one = lowerAttr(node, cfg);
    if (!one.active) return INACTIVE;
    if (one === NO_ATTRS) continue;
    const shifted = ({ start, end }: TextRange): TextRange => ({ start: node.start + start, end: node.start + end });
    const spans = one.spans.map(({ start, end, omit, args }) => ({
      start: node.start + start,
      end: node.start + end,
      omit: shifted(omit),
      args: args && shifted(args),
    }));
    all = {
      active: true,
      attrs: joined(all.attrs, one.attrs),
      macroAttrs: joined(all.macroAttrs, one.macroAttrs),
      spans: joined(all.spans, spans),
    };
  }
  return all;
}

function joined<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  return second.length === 0 ? first : first.length === 0 ? second : [...first, ...second];
}

/** Code repeats a few attributes over and over. */
const remembered = new WeakMap<CfgSet, Map<string, LoweredAttrs>>();
const MAX_REMEMBERED = 2000;

/** Its spans count from the attribute's start. */
function lowerAttr(node: ast.Attr, cfg: CfgSet): LoweredAttrs {
  const { text } = node;
  const name = attributeName(text);
  if (isIrrelevant(name, text)) return NO_ATTRS;
  let known = remembered.get(cfg);
  if (!known || known.size > MAX_REMEMBERED) remembered.set(cfg, (known = new Map()));
  let lowered = known.get(text);
  if (!lowered) {
    const own = detached(text);
    known.set(own, (lowered = readAttr(own, name, node.isInner, cfg)));
  }
  return lowered;
}

function readAttr(text: string, name: string, isInner: boolean, cfg: CfgSet): LoweredAttrs {
  if (name === "allow_internal_unstable") return { ...NO_ATTRS, attrs: [{ name: "edition_panic" }] };
  if (ONLY_PRESENCE.has(name)) return { ...NO_ATTRS, attrs: [{ name: detached(name) }] };
  const attrs: Attr[] = [];
  const macroAttrs: MacroAttr[] = [];
  const spans: MacroAttrSpan[] = [];
  for (const meta of parseAttribute(text, cfg)) {
    const path = BUILTIN_TEST.test(meta.path) ? "test" : meta.path;
    if (path === "cfg" && !evaluateCfg(meta.args ?? "()", cfg)) return INACTIVE;
    if ((path === "test" || path === "bench") && !cfg.has("test")) return INACTIVE;
    if (KEPT.has(path) || (path === "doc" && /\b(hidden|alias|notable_trait|html_root_url)\b/.test(meta.args ?? ""))) {
      attrs.push(keptAttr(path, meta));
    } else if (!isInner && !isBuiltinAttribute(path)) {
      const omit = name === "cfg_attr" ? withComma(text, meta) : { start: 0, end: text.length };
      const { argsStart } = meta;
      if (DERIVE.test(path) && !meta.args?.startsWith("(")) {
        // `#[derive]` counts as one derive that has no name.
        macroAttrs.push({ path: [""], derive: true });
        spans.push({ start: meta.start, end: meta.start + path.length, omit, args: undefined });
      } else if (DERIVE.test(path)) {
        for (const derive of splitArguments(meta.args ?? "()")) {
          macroAttrs.push({ path: splitPath(derive.text), derive: true });
          spans.push({ start: argsStart + derive.start, end: argsStart + derive.end, omit, args: undefined });
        }
      } else {
        const args = meta.args === undefined ? undefined : { start: argsStart, end: argsStart + meta.args.length };
        macroAttrs.push({ path: splitPath(path), derive: false });
        spans.push({ start: meta.start, end: meta.start + path.length, omit, args });
      }
    }
  }
  return attrs.length + spans.length === 0 ? NO_ATTRS : { active: true, attrs, macroAttrs, spans };
}

function keptAttr(name: string, meta: Meta): Attr {
  if (ONLY_PRESENCE.has(name)) return { name };
  const text = meta.value ?? (meta.args && withoutMarks(meta.args));
  return text === undefined ? { name } : { name, text };
}

function withComma(text: string, meta: Meta): TextRange {
  const comma = /^\s*,/.exec(text.slice(meta.end))?.[0] ?? "";
  return { start: meta.start, end: meta.end + comma.length };
}

/** Whether no `cfg` turns the node off. */
export function isActive(node: Pick<ast.SyntaxNode, "attrs">, cfg: CfgSet): boolean {
  return node.attrs.length === 0 || lowerAttrs(node.attrs, cfg).active;
}
