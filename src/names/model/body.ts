/**
 * The body of a function or constant, with macros expanded, `cfg` applied, parentheses dropped, and
 * locals and labels resolved hygienically.
 *
 * Invariant: no offsets. Where each part came from is in the body's source map.
 */
import type { Id } from "../../base/ids";
import type { Edition } from "../../inputs/crate-graph";
import type { DefId } from "./ids";
import type { ConstRef, GenericArgs, Literal, Path, TypeRef } from "./type-ref";

export type ExprId = Id<"Expr">;
export type PatId = Id<"Pat">;
export type BindingId = Id<"Binding">;

export interface Body {
  readonly owner: DefId;
  readonly exprs: readonly Expr[];
  readonly pats: readonly Pat[];
  readonly bindings: readonly Binding[];
  /** One for each parameter of the signature, `self` included. */
  readonly params: readonly PatId[];
  /** A `missing` expression when there is no body. */
  readonly root: ExprId;
}

export interface Binding {
  readonly name: string;
  readonly mode: "value" | "mut" | "ref" | "refMut";
  /** Several when the name is bound in each alternative of an or-pattern. */
  readonly patterns: readonly PatId[];
}

/** Whether the binding is written `ref x` or `ref mut x`. */
export function bindsByRef(mode: Binding["mode"]): boolean {
  return mode === "ref" || mode === "refMut";
}

export type Statement =
  | {
      readonly kind: "let";
      readonly pat: PatId;
      readonly type?: TypeRef;
      readonly value?: ExprId;
      readonly else?: ExprId;
      /** `super let`, as in `pin!`: the variable lasts as long as a temporary in place of the block would. */
      readonly isSuper?: boolean;
    }
  | { readonly kind: "expr"; readonly expr: ExprId; readonly semicolon: boolean };

export interface MatchArm {
  readonly pat: PatId;
  readonly guard?: ExprId;
  readonly body: ExprId;
}

// prettier-ignore
export type BinaryOperator =
  | "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>"
  | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** When temporaries end and how much is captured follow the edition of whoever wrote the code. */
interface Editioned {
  /** Present where a macro wrote it. */
  readonly edition?: Edition;
}

export interface BlockExpr extends Editioned {
  readonly kind: "block";
  readonly flavor: "plain" | "unsafe" | "async" | "const" | "try";
  readonly statements: readonly Statement[];
  readonly tail?: ExprId;
  /** Present when the block declares items: paths inside it resolve from this module. */
  readonly module?: DefId;
  readonly labelled?: boolean;
  readonly move?: boolean;
}

export interface ClosureExpr extends Editioned {
  readonly kind: "closure";
  readonly params: readonly { readonly pat: PatId; readonly type?: TypeRef }[];
  readonly returns?: TypeRef;
  readonly body: ExprId;
  readonly move: boolean;
  readonly async: boolean;
}

export type Expr =
  /** A syntax error or a macro that failed. `_` as a value is `underscore`. */
  | { readonly kind: "missing" | "underscore" }
  /** `isGuess`: a built-in macro such as `line!()` wrote it, and the compiler may see another value. */
  | { readonly kind: "literal"; readonly literal: Literal; readonly isGuess?: true }
  | { readonly kind: "local"; readonly binding: BindingId }
  | { readonly kind: "path"; readonly path: Path; readonly isGuess?: true }
  | BlockExpr
  | ClosureExpr
  | ({ readonly kind: "if"; readonly condition: ExprId; readonly then: ExprId; readonly else?: ExprId } & Editioned)
  /** A condition: alone, or in a chain of `&&`. */
  | { readonly kind: "let"; readonly pat: PatId; readonly value: ExprId }
  | { readonly kind: "match"; readonly scrutinee: ExprId; readonly arms: readonly MatchArm[] }
  | { readonly kind: "loop"; readonly body: ExprId }
  | { readonly kind: "while"; readonly condition: ExprId; readonly body: ExprId }
  | { readonly kind: "for"; readonly pat: PatId; readonly iterable: ExprId; readonly body: ExprId }
  /** `target` is the loop or labelled block, absent when there is none. */
  | { readonly kind: "break"; readonly target?: ExprId; readonly value?: ExprId }
  | { readonly kind: "continue"; readonly target?: ExprId }
  | { readonly kind: "return"; readonly value?: ExprId }
  | { readonly kind: "call"; readonly callee: ExprId; readonly args: readonly ExprId[] }
  | {
      readonly kind: "methodCall";
      readonly receiver: ExprId;
      readonly name: string;
      readonly generics?: GenericArgs;
      readonly args: readonly ExprId[];
    }
  /** `name` is "" after a dangling dot. */
  | { readonly kind: "field"; readonly receiver: ExprId; readonly name: string }
  | { readonly kind: "index"; readonly base: ExprId; readonly index: ExprId }
  | { readonly kind: "unary"; readonly operator: "-" | "!" | "*"; readonly operand: ExprId }
  | { readonly kind: "borrow"; readonly mutable: boolean; readonly raw: boolean; readonly operand: ExprId }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: ExprId; readonly right: ExprId }
  /** Without `operator`, `target` may destructure: a tuple, array, call or record of places, `_` and `..`. */
  | { readonly kind: "assign"; readonly operator?: BinaryOperator; readonly target: ExprId; readonly value: ExprId }
  | { readonly kind: "range"; readonly start?: ExprId; readonly end?: ExprId; readonly inclusive: boolean }
  | { readonly kind: "cast"; readonly operand: ExprId; readonly type: TypeRef }
  | { readonly kind: "try" | "await"; readonly operand: ExprId }
  | { readonly kind: "tuple" | "array"; readonly elements: readonly ExprId[] }
  /** `count` and `length` are the same text, as an expression and as a constant. */
  | { readonly kind: "repeat"; readonly element: ExprId; readonly count: ExprId; readonly length: ConstRef }
  | {
      readonly kind: "record";
      readonly path: Path;
      readonly fields: readonly { readonly name: string; readonly value: ExprId }[];
      readonly base?: ExprId;
      /** Ends in `..`, with or without a base. */
      readonly rest: boolean;
    }
  /** Borrows each argument, implicit captures included, and gives `fmt::Arguments`. */
  | {
      readonly kind: "formatArgs";
      readonly template?: ExprId;
      readonly args: readonly ExprId[];
      /** One for each placeholder. `style` chooses the trait: empty, `?`, `x` and so on. */
      readonly formatted: readonly { readonly arg: ExprId; readonly style: string }[];
      /** Those of `args` that the template uses as a width or precision. */
      readonly counts: readonly ExprId[];
    }
  | { readonly kind: "asm"; readonly operands: readonly ExprId[]; readonly diverges: boolean; readonly naked: boolean }
  | { readonly kind: "offsetOf" };

export type Pat =
  | { readonly kind: "missing" | "wildcard" }
  /** A name that resolves to a constant, unit struct or unit variant is a `path` instead. */
  | { readonly kind: "binding"; readonly binding: BindingId; readonly inner?: PatId }
  | { readonly kind: "path"; readonly path: Path }
  /** A literal, a negated one, or a `const` block. */
  | { readonly kind: "literal"; readonly expr: ExprId }
  | { readonly kind: "range"; readonly start?: ExprId; readonly end?: ExprId; readonly inclusive: boolean }
  /** `rest` is the index at which `..` stands; it is not among the elements. */
  | { readonly kind: "tuple"; readonly elements: readonly PatId[]; readonly rest?: number }
  | { readonly kind: "tupleStruct"; readonly path: Path; readonly elements: readonly PatId[]; readonly rest?: number }
  | {
      readonly kind: "record";
      readonly path: Path;
      readonly fields: readonly { readonly name: string; readonly pat: PatId }[];
      readonly rest: boolean;
    }
  /** `middle` is a wildcard for `..`, and a binding for `name @ ..`. */
  | {
      readonly kind: "slice";
      readonly prefix: readonly PatId[];
      readonly middle?: PatId;
      readonly suffix: readonly PatId[];
    }
  | { readonly kind: "reference"; readonly mutable: boolean; readonly inner: PatId }
  | { readonly kind: "or"; readonly alternatives: readonly PatId[] };
