/** The compiler's own attributes, and the words that their arguments take. */

const words = (list: string): string[] => list.trim().split(/\s+/);

/** `name()` takes a list and `name=` a string. */
const BY_TARGET: Readonly<Record<string, string>> = {
  any: "allow() warn() deny() forbid() expect() cfg() cfg_attr()",
  item: "deprecated doc= doc(hidden) doc(alias=)",
  Fn: "inline inline(always) inline(never) cold must_use track_caller test ignore should_panic no_mangle export_name= link_section= target_feature(enable=) panic_handler proc_macro proc_macro_attribute proc_macro_derive()",
  Struct: "derive() repr() must_use non_exhaustive",
  Enum: "derive() repr() must_use non_exhaustive",
  Union: "derive() repr() must_use",
  Variant: "default non_exhaustive deprecated doc(hidden)",
  RecordField: "deprecated doc(hidden)",
  Trait: "must_use",
  Impl: "automatically_derived",
  Static: "used no_mangle export_name= link_section= link_name= global_allocator",
  Module: "path= macro_use no_implicit_prelude",
  ExternCrate: "macro_use no_link",
  ExternBlock: "link(name=)",
  MacroRules: "macro_export collapse_debuginfo()",
  crate:
    "no_std no_main no_builtins no_implicit_prelude feature() crate_name= crate_type= recursion_limit= type_length_limit= windows_subsystem= doc= doc(hidden) deprecated",
};

export interface BuiltinAttribute {
  readonly name: string;
  readonly label: string;
  readonly snippet: string;
}

/** `targets` are syntax kinds, "item" and "crate". Without any, every attribute is listed. */
export function builtinAttributes(targets: readonly string[] | undefined): BuiltinAttribute[] {
  const forms = (targets ? ["any", ...targets] : Object.keys(BY_TARGET)).flatMap((target) =>
    target in BY_TARGET ? words(BY_TARGET[target]) : [],
  );
  return [...new Set(forms)].map((form) => ({
    name: form.replace(/\W.*/, ""),
    label: form.replace("()", "(…)").replace("=", ' = "…"'),
    snippet: form.replace("()", "($0)").replace("=", ' = "$0"'),
  }));
}

export const REPRESENTATIONS = words("C transparent packed align u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize");

/** Those that are worth offering even where the crate is not built with them. */
export const CFG_NAMES = words(`all any not test debug_assertions doc doctest feature miri unix windows panic proc_macro
  target_arch target_endian target_env target_family target_feature target_has_atomic target_os target_pointer_width target_vendor`);

export const CFG_VALUES: Readonly<Record<string, readonly string[]>> = {
  target_os: words("android freebsd ios linux macos netbsd none openbsd wasi windows"),
  target_arch: words("aarch64 arm loongarch64 mips powerpc powerpc64 riscv32 riscv64 s390x wasm32 x86 x86_64"),
  target_family: words("unix wasm windows"),
  target_env: words("gnu msvc musl sgx"),
  target_endian: words("big little"),
  target_pointer_width: words("16 32 64"),
  target_vendor: words("apple pc unknown"),
  panic: words("abort unwind"),
};

export const LINTS =
  words(`warnings unused nonstandard_style future_incompatible rust_2018_idioms rust_2021_compatibility
  rust_2024_compatibility let_underscore ambiguous_glob_reexports anonymous_parameters async_fn_in_trait bare_trait_objects
  dead_code deprecated drop_bounds dropping_copy_types dropping_references elided_lifetimes_in_paths explicit_outlives_requirements
  improper_ctypes improper_ctypes_definitions incomplete_features invalid_value irrefutable_let_patterns let_underscore_drop
  macro_use_extern_crate mismatched_lifetime_syntaxes missing_abi missing_copy_implementations missing_debug_implementations
  missing_docs non_ascii_idents non_camel_case_types non_local_definitions non_snake_case non_upper_case_globals
  overflowing_literals path_statements private_bounds private_interfaces redundant_semicolons refining_impl_trait
  renamed_and_removed_lints single_use_lifetimes stable_features static_mut_refs trivial_casts trivial_numeric_casts
  type_alias_bounds unconditional_panic unconditional_recursion unexpected_cfgs unknown_lints unnameable_types unreachable_code
  unreachable_patterns unreachable_pub unsafe_code unsafe_op_in_unsafe_fn unused_assignments unused_attributes unused_braces
  unused_comparisons unused_crate_dependencies unused_doc_comments unused_extern_crates unused_import_braces unused_imports
  unused_labels unused_lifetimes unused_macro_rules unused_macros unused_must_use unused_mut unused_parens unused_qualifications
  unused_results unused_unsafe unused_variables variant_size_differences while_true`);

export const TOOL_LINTS: Readonly<Record<string, readonly string[]>> = {
  clippy: words(`all cargo complexity correctness nursery pedantic perf restriction style suspicious cast_lossless
    cast_possible_truncation cast_possible_wrap cast_precision_loss cast_sign_loss cognitive_complexity collapsible_if dbg_macro
    doc_markdown enum_variant_names expect_used float_cmp indexing_slicing large_enum_variant len_without_is_empty match_same_arms
    missing_errors_doc missing_panics_doc missing_safety_doc module_inception module_name_repetitions must_use_candidate
    needless_lifetimes needless_pass_by_value needless_range_loop needless_return new_ret_no_self new_without_default panic
    print_stdout ptr_arg redundant_clone redundant_closure result_large_err should_implement_trait similar_names single_match todo
    too_many_arguments too_many_lines type_complexity undocumented_unsafe_blocks uninlined_format_args unnecessary_wraps
    unused_self unwrap_used upper_case_acronyms wildcard_imports wrong_self_convention`),
  rustdoc:
    words(`all bare_urls broken_intra_doc_links invalid_codeblock_attributes invalid_html_tags invalid_rust_codeblocks
    missing_crate_level_docs private_doc_tests private_intra_doc_links redundant_explicit_links`),
};
