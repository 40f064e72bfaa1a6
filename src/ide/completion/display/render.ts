/** How an item is shown in the list, and what accepting it inserts. Nothing here parses a file. */
import { escapeSnippet } from "../../../base/source-change";
import type { TextEdit } from "../../../base/text";
import {
  type DefId,
  type FnData,
  type ItemData,
  type MacroData,
  type StructData,
  type VariantData,
  fieldVisibility,
  findAttr,
  isVisibleFrom,
  itemData,
  crateOf,
} from "../../../names";
import { type TyId, adtOf, autoderef, declaredType, displayType, refTy, signatureOf, tyData } from "../../../types";
import type { Definition } from "../../../semantics";
import { fnSignature, typeText, variableTypeText } from "../../describe";
import { Nearness, fit, typeFit } from "./relevance";
import type { Offer, Request } from "../request";

export interface Usage {
  /** `method` is after a dot; `name` inserts the bare name, as an import wants. */
  readonly as: "expr" | "method" | "pattern" | "type" | "item" | "name";
  readonly nearness: number;
  /** Written before the name, such as `self.` or `Ordering::`. */
  readonly qualifier?: string;
  readonly note?: string;
  readonly imports?: readonly string[];
  /** For a struct: with its fields. */
  readonly literal?: boolean;
}

/** The part of an offer that depends on the kind of item. `suffix` follows the name in the label. */
interface Form {
  readonly suffix?: string;
  /** A snippet that follows the name. */
  readonly tail?: string;
  readonly detail?: string;
  readonly type?: TyId;
  readonly opensCall?: boolean;
}

const shortSignatures = new WeakMap<FnData, string>();

function shortSignature(fn: FnData): string {
  let short = shortSignatures.get(fn);
  if (short === undefined) {
    const { text, params } = fnSignature(fn);
    const types = fn.params.map(({ type }, index) =>
      index === 0 && fn.hasSelf ? text.slice(params[0].start, params[0].end) : typeText(type),
    );
    const result = text.slice(params.at(-1)?.end ?? text.indexOf("()") + 1);
    short = `${text.slice(0, text.indexOf("fn "))}fn(${types.join(", ")}${result}`;
    shortSignatures.set(fn, short);
  }
  return short;
}

function functionForm(request: Request, def: DefId, fn: FnData, usage: Usage): Form {
  const { config, expected, db } = request;
  const detail = config.fullSignatures ? fnSignature(fn, { withBounds: true }).text : shortSignature(fn);
  const type = expected.type === undefined ? undefined : signatureOf(db, def).returns;
  const wantsFunction =
    usage.as === "expr" && expected.type !== undefined && tyData(expected.type).kind === "fnPointer";
  const isCalled = usage.as === "expr" || usage.as === "method";
  if (!isCalled || wantsFunction || config.callable === "none" || request.isFollowedBy(/^(\(|::<)/)) {
    return { detail, type };
  }
  const params = usage.as === "method" ? fn.params.slice(1) : fn.params;
  const isUnit = !fn.async && fn.returns.kind === "tuple" && fn.returns.elements.length === 0;
  const end = isUnit && config.semicolonAfterUnit ? request.statementEnd : "";
  if (params.length === 0) return { suffix: "()", tail: `()${end}$0`, detail, type };
  const stops = params.map(({ name }, index) => `\${${index + 1}:${name?.replace(/^_+(?=\D)/, "") ?? "_"}}`);
  const tail = config.callable === "fill_arguments" ? `(${stops.join(", ")})${end}$0` : `($0)${end}`;
  return { suffix: "(…)", tail, detail, type, opensCall: true };
}

function macroForm(request: Request, macro: MacroData, usage: Usage): Form {
  if (macro.form !== "call" || usage.as === "name" || request.isFollowedBy(/^!/)) return {};
  if (/vec$/.test(macro.name)) return { suffix: "![…]", tail: "![$0]" };
  const takesItems = /:\s*(item|vis)\b|\bstatic\s+(ref\s+)?\$/.test(macro.definition);
  if (takesItems || usage.as === "item") return { suffix: "! {…}", tail: "! {$0}" };
  return { suffix: "!(…)", tail: "!($0)" };
}

function constructorForm(request: Request, def: DefId, data: StructData | VariantData, usage: Usage): Form {
  const { db, config, scope } = request;
  const isValue = usage.as === "expr" || usage.as === "pattern";
  const type = isValue && request.expected.type !== undefined ? declaredType(db, def) : undefined;
  const isBare = !isValue || data.shape === "unit" || request.isFollowedBy(/^(\(|::)/);
  if (data.kind !== "variant" && !usage.literal) return { type: data.shape === "unit" ? type : undefined };
  const types = data.fields.map((field) => (data.shape === "record" ? `${field.name}: ` : "") + typeText(field.type));
  const detail = { unit: undefined, tuple: `(${types.join(", ")})`, record: `{ ${types.join(", ")} }` }[data.shape];
  if (isBare || (usage.as === "expr" && config.callable === "none")) return { type, detail };
  const fields = data.fields.filter((_, index) => isVisibleFrom(db, fieldVisibility(db, def, index), scope.module));
  const isOpen = findAttr(data, "non_exhaustive") !== undefined && crateOf(def) !== crateOf(scope.module);
  const parts = fields.map(({ name }, index) => {
    if (data.shape === "tuple") return usage.as === "pattern" ? `$${index + 1}` : `\${${index + 1}:()}`;
    return request.escaped(name) + (usage.as === "pattern" ? `$${index + 1}` : `: \${${index + 1}:()}`);
  });
  if (usage.as === "pattern" && (isOpen || fields.length < data.fields.length)) parts.push("..");
  return data.shape === "tuple"
    ? { suffix: "(…)", tail: `(${parts.join(", ")})$0`, detail, type, opensCall: usage.as === "expr" }
    : { suffix: " {…}", tail: ` { ${parts.join(", ")} }$0`, detail, type };
}

function formOf(request: Request, def: DefId, data: ItemData, usage: Usage): Form {
  const { db, expected } = request;
  if (usage.as === "type" && "generics" in data && data.kind !== "trait" && !request.isFollowedBy(/^(<|::)/)) {
    const needsArguments = data.generics.params.some((param) => param.kind !== "lifetime" && !param.default);
    if (needsArguments && request.config.callable !== "none") return { suffix: "<…>", tail: "<$0>", opensCall: true };
  }
  switch (data.kind) {
    case "fn":
      return functionForm(request, def, data, usage);
    case "macro":
      return macroForm(request, data, usage);
    case "struct":
    case "variant":
      return constructorForm(request, def, data, usage);
    case "const":
    case "static":
      return { detail: typeText(data.type), type: expected.type === undefined ? undefined : declaredType(db, def) };
    case "typeAlias":
      return { detail: data.type && typeText(data.type) };
    default:
      return {};
  }
}

/** The other names that `#[doc(alias)]` gives an item. */
function aliasesOf({ attrs }: ItemData): string[] {
  return attrs.flatMap(({ name, text = "" }) =>
    name === "doc" && /^\(\s*alias/.test(text) ? [...text.matchAll(/"(\w+)"/g)].map((match) => match[1]) : [],
  );
}

export function addItem(request: Request, def: DefId, name: string, usage: Usage): void {
  const data = itemData(request.db, def);
  if (data.kind === "impl" || data.kind === "block" || !request.isOffered(def)) return;
  const { suffix = "", tail, detail, type, opensCall } = formOf(request, def, data, usage);
  const { qualifier = "", imports } = usage;
  const written = qualifier + request.escaped(name);
  const aliases = aliasesOf(data);
  const deprecated = findAttr(data, "deprecated") !== undefined;
  const isMacroCall = suffix.startsWith("!");
  const showsSuffix = request.config.snippets || isMacroCall;
  request.add(
    {
      label: qualifier + name + (showsSuffix ? suffix : ""),
      kind: data.kind === "fn" && data.hasSelf ? "method" : data.kind,
      filter: (qualifier.endsWith("::") ? qualifier : "") + name + (isMacroCall ? "!" : "") + aliases.join(""),
      text: isMacroCall ? `${written}!` : written,
      snippet: tail && escapeSnippet(written) + tail,
      note: usage.note ?? (aliases.length > 0 ? `(alias ${aliases.join(", ")})` : undefined),
      detail,
      deprecated,
      score: (deprecated ? 0 : usage.nearness) + fit(request.expected, name, type) / (imports || deprecated ? 4 : 1),
      opensCall,
      imports,
    },
    { kind: "def", def },
  );
}

/** A struct both by name and, where it can be built or matched, with its fields. */
export function addNamed(request: Request, def: DefId, name: string, usage: Usage): void {
  const { db, scope } = request;
  addItem(request, def, name, usage);
  const data = itemData(db, def);
  if (data.kind !== "struct" || data.shape === "unit" || usage.imports || !request.config.snippets) return;
  if (request.isFollowedBy(/^(\(|::)/)) return;
  const { type } = request.expected;
  const visible = data.fields.filter((_, index) => isVisibleFrom(db, fieldVisibility(db, def, index), scope.module));
  const isExpected = type !== undefined && adtOf(type) === def;
  const isWanted = usage.as === "pattern" ? visible.length > 0 : usage.as === "expr" && isExpected;
  if (isWanted && (usage.as === "pattern" || visible.length === data.fields.length)) {
    addItem(request, def, name, { ...usage, literal: true });
  }
}

export interface Value {
  readonly kind: "local" | "field";
  readonly name: string;
  readonly type: TyId;
  readonly nearness: number;
  readonly qualifier?: string;
  readonly definition?: Definition;
  /** Where a `&` would go, if not right before the inserted text. */
  readonly borrowAt?: number;
}

/** A local or field. Where a reference to it is expected, it is offered borrowed too. */
export function addValue(request: Request, value: Value): void {
  const { kind, name, type, nearness, qualifier = "", definition, borrowAt } = value;
  const { db, expected } = request;
  const text = qualifier + request.escaped(name);
  const detail =
    definition?.kind === "local" ? variableTypeText(db, definition, type) : displayType(db, type, { lifetimes: true });
  const offer: Offer = {
    label: qualifier + name,
    kind,
    filter: name,
    text,
    detail,
    score: nearness + fit(expected, name, type),
  };
  request.add(offer, definition);

  const wanted = expected.type === undefined ? undefined : tyData(expected.type);
  if (wanted?.kind !== "ref" || typeFit(expected, type) > 0) return;
  const borrowed = autoderef(db, request.scope, type)
    .map((step) => refTy(step, wanted.mutable))
    .find((reference) => typeFit(expected, reference) > 0);
  if (borrowed === undefined || tyData(type).kind === "ref") return;
  const borrow = wanted.mutable ? "&mut " : "&";
  const edits: TextEdit[] | undefined =
    borrowAt === undefined ? undefined : [{ start: borrowAt, end: borrowAt, text: borrow }];
  const score = nearness + fit(expected, name, borrowed);
  request.add({ ...offer, label: borrow + offer.label, text: edits ? text : borrow + text, edits, score }, definition);
}

export function addWord(request: Request, word: string, snippet?: string, score: number = Nearness.keyword): void {
  request.add({ label: word, kind: "keyword", filter: word, text: word, snippet, score });
}
