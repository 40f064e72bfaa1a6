/** Types, paths and bounds as they are written: no names resolved, no offsets. Names carry no `r#`. */

export interface Path {
  /** Starts with `::`. */
  readonly global?: boolean;
  /** The `T` of `<T>::rest` and `<T as Trait>::rest`; `segments` is then only the rest. */
  readonly selfType?: TypeRef;
  readonly trait?: Path;
  /** `self`, `super`, `crate`, `Self` and `$crate#tag` are segments like any other. A missing name is "". */
  readonly segments: readonly Segment[];
}

export interface Segment {
  readonly name: string;
  readonly args?: GenericArgs;
}

export interface GenericArgs {
  readonly args: readonly GenericArg[];
  readonly bindings: readonly AssocBinding[];
  /** `Fn(A, B) -> R`, which is stored as `Fn<(A, B), Output = R>`. */
  readonly parenthesized?: boolean;
}

/** A bare `N` is always a type here, even where it turns out to name a constant. */
export type GenericArg = TypeRef | LifetimeRef | { readonly kind: "const"; readonly value: ConstRef };

/** With its quote: `'a`, `'static`, `'_`. */
export interface LifetimeRef {
  readonly kind: "lifetime";
  readonly name: string;
}

/** `Item = T` or `Item: Bound`. */
export interface AssocBinding {
  readonly name: string;
  readonly args?: GenericArgs;
  readonly type?: TypeRef;
  readonly bounds?: readonly Bound[];
}

export type Literal =
  /** `value` is in decimal, for `BigInt`. */
  | { readonly kind: "int"; readonly value: string; readonly suffix?: string }
  | { readonly kind: "float"; readonly value: string; readonly suffix?: string }
  | { readonly kind: "bool"; readonly value: boolean }
  /** `value` is unescaped; in bytes and byte strings each character is one byte. */
  | { readonly kind: "char" | "byte" | "string" | "byteString" | "cString"; readonly value: string };

export type ConstRef =
  | { readonly kind: "literal"; readonly literal: Literal; readonly negated?: boolean }
  | { readonly kind: "path"; readonly path: Path }
  /** Anything else; `anonymousConst` gives it a body. */
  | { readonly kind: "expression"; readonly text: string }
  | { readonly kind: "infer" };

export type Bound =
  /** `maybe` is `?Trait`. `const` and `[const]` are dropped. */
  | { readonly kind: "trait"; readonly path: Path; readonly maybe?: boolean; readonly binder?: readonly string[] }
  | LifetimeRef;

export type TypeRef =
  /** `binder` has the lifetimes of a `for<'a>` before it, here and below. */
  | { readonly kind: "path"; readonly path: Path; readonly binder?: readonly string[] }
  | { readonly kind: "tuple"; readonly elements: readonly TypeRef[] }
  | { readonly kind: "reference"; readonly mutable: boolean; readonly pointee: TypeRef; readonly lifetime?: string }
  | { readonly kind: "pointer"; readonly mutable: boolean; readonly pointee: TypeRef }
  | { readonly kind: "slice"; readonly element: TypeRef }
  | { readonly kind: "array"; readonly element: TypeRef; readonly length: ConstRef }
  | {
      readonly kind: "fnPointer";
      readonly binder?: readonly string[];
      readonly params: readonly TypeRef[];
      readonly returns: TypeRef;
      readonly unsafe?: boolean;
      readonly abi?: string;
      readonly variadic?: boolean;
    }
  /** `captures` has the lifetimes in a `use<..>` bound. */
  | { readonly kind: "impl" | "dyn"; readonly bounds: readonly Bound[]; readonly captures?: readonly string[] }
  /** Only in signatures, see `expandTypeMacro`. In bodies these are expanded already. */
  | { readonly kind: "macro"; readonly path: Path; readonly key: string }
  | { readonly kind: "never" | "infer" | "missing" };

/** `#[may_dangle]` on a parameter of a `Drop` impl promises that the destructor does not look at its references. */
export type GenericParam =
  | { readonly kind: "lifetime"; readonly name: string; readonly mayDangle?: boolean }
  | { readonly kind: "type"; readonly name: string; readonly default?: TypeRef; readonly mayDangle?: boolean }
  | { readonly kind: "const"; readonly name: string; readonly type: TypeRef; readonly default?: ConstRef };

export interface WherePredicate {
  readonly target: TypeRef | LifetimeRef;
  readonly bounds: readonly Bound[];
  readonly binder?: readonly string[];
}

export interface Generics {
  /** As declared: a trait's `Self` and a function's `impl Trait` arguments are not among them. */
  readonly params: readonly GenericParam[];
  /** The bounds written beside the parameters, then the where clause. */
  readonly predicates: readonly WherePredicate[];
}

export const NO_GENERICS: Generics = { params: [], predicates: [] };
export const UNIT_TYPE: TypeRef = { kind: "tuple", elements: [] };
export const MISSING_TYPE: TypeRef = { kind: "missing" };

export function simplePath(...names: readonly string[]): Path {
  return { segments: names.map((name) => ({ name })) };
}
