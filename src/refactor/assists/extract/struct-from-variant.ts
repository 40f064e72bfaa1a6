import {
  type DefId,
  NAMESPACES,
  finishedWorld,
  findPath,
  lexicalModules,
  lookupLexical,
  moduleOf,
  parentOf,
} from "../../../names";
import { type Semantics, beside, scopeAt, twinSeenFrom, writtenSpan } from "../../../semantics";
import * as ast from "../../../syntax";
import { type EditBuilder, type Fragment, type Substitution, insertion, lifted, rust } from "../../edit";
import { type Usage, findUsages } from "../../../ide/references/search";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { wordsIn } from "../common/fresh-name";
import * as motion from "../common/motion";

interface Subject {
  readonly def: DefId;
  readonly name: string;
  readonly variant: ast.Variant;
  readonly fields: ast.FieldList;
  readonly owner: ast.Enum;
}

/** The struct has to implement whatever the enum derives, but `Default` is the business of a unit variant. */
function inheritedAttrs({ attrs }: ast.Enum): string {
  const kept = attrs.filter(({ content }) => /^(derive|cfg|allow|cfg_attr\b.*\bderive)\b/s.test(content));
  const lines = kept.map(({ text }) => text.replace(/\bDefault\b,?\s*/, "").replace(/,\s*\)/, ")"));
  return lines
    .filter((line) => !line.includes("derive()"))
    .map((line) => `${line}\n`)
    .join("");
}

function structFor(ctx: AssistContext, { name, variant, fields, owner }: Subject): { item: Fragment; args: string } {
  const all = motion.declaredGenerics([owner]);
  const enumType = `${owner.name?.text}${motion.angled(all.params.map((param) => param.name))}`;
  const selves = fields.tokens().filter(({ text }) => text === "Self");
  const types = fields.fields.map(({ type }) => type?.text).join(" ");
  const generics = motion.genericsNeeded(all, selves.length > 0 ? enumType : types, false);
  const visibility = owner.visibility ? `${owner.visibility.text} ` : "";
  const edits: Substitution[] = [
    ...selves.map((token) => ({ range: token, with: enumType })),
    ...fields.fields.map((field) => {
      const { start } = (field.kind === "RecordField" ? field.name : field.type) ?? field;
      return insertion(start, visibility);
    }),
  ];
  const params = motion.angled(generics.params.map(({ declaration }) => declaration));
  const head = `${inheritedAttrs(owner)}${motion.cfgLines(variant)}${visibility}struct ${name}${params}`;
  const bounds = motion.whereLines(generics, ctx.indentUnit);
  const list = lifted(fields, edits);
  return {
    item:
      fields.kind === "RecordFieldList"
        ? rust`${head}${bounds || " "}${list}`
        : rust`${head}${list}${bounds.replace(/,\n$/, "")};`,
    args: motion.angled(generics.params.map((param) => param.name)),
  };
}

/** Where the enum's own module is out of reach, the struct is exported beside each export of the enum. */
function pathOfStruct(sema: Semantics, builder: EditBuilder, { def, name }: Subject, from: DefId): string {
  const { db } = sema;
  const owner = twinSeenFrom(db, parentOf(db, def) ?? def, from);
  const home = moduleOf(db, owner);
  // An imported variant has the struct's name.
  const isHidden = NAMESPACES.some(
    (namespace) => lookupLexical(finishedWorld(db), from, name, namespace) !== undefined,
  );
  if (lexicalModules(db, from).includes(home) && !isHidden) return name;
  const direct = findPath(db, home, from);
  if (direct !== undefined) return `${direct}::${name}`;
  const exported = findPath(db, owner, from, { absolute: true });
  if (exported === undefined) builder.refuse("The new struct could not be named everywhere that the variant is.");
  for (const { file, occurrence } of findUsages(sema, { kind: "def", def: owner })) {
    const use = occurrence.at.node.parent.closest("Use");
    if (!use?.visibility) continue;
    const { module } = scopeAt(sema, beside(occurrence.at, use));
    const source = findPath(db, moduleOf(db, twinSeenFrom(db, owner, module)), module, { absolute: true });
    if (source) builder.in(file).insertAfter(use, `${use.visibility?.text} use ${source}::${name};`);
  }
  return exported.replace(/[^:]+$/, name);
}

function rewriteUse(sema: Semantics, builder: EditBuilder, subject: Subject, { occurrence: { at } }: Usage): void {
  const { db } = sema;
  const { name, fields } = subject;
  const path = at.node.parent.closest("Path");
  const holder = path?.parent;
  if (!path || !holder || holder.kind === "UseTree") return;
  const whole = holder.parent?.kind === "CallExpr" && holder.parent.callee === holder ? holder.parent : holder;
  const [head, span] = [path, whole].map(({ start, end }) => writtenSpan(db, { source: at.source, start, end }));
  if (!head || !span) builder.refuse(`A macro writes part of a use of \`${name}\`.`);
  const file = builder.in(span.file);
  const rest = whole.source.slice(path.end, whole.end);
  if (/^\s*[({]\s*\.\.\s*[)}]$/.test(rest)) return file.replace({ start: head.end, end: span.end }, "(..)");

  const { module } = scopeAt(sema, beside(at, path));
  const struct = pathOfStruct(sema, builder, subject, module);
  if (whole.kind === "PathExpr") {
    const params = fields.fields.map((_, index) => `field${index}`).join(", ");
    file.insert(span.start, `|${params}| `);
    return file.insert(span.end, `(${struct}(${params}))`);
  }
  file.insert(head.end, `(${struct}`);
  file.insert(span.end, ")");
}

export const extractStructFromEnumVariant = defineAssist({
  id: "extract_struct_from_enum_variant",
  kind: "refactor.rewrite",
  doc: "Moves a variant's fields into a struct of the same name, and rewrites every expression and pattern to match.",
  example: {
    before: `
      enum Shape { $0Rect { w: u32, h: u32 } }
      fn unit() -> Shape { Shape::Rect { w: 1, h: 1 } }`,
    after: `
      struct Rect { w: u32, h: u32 }

      enum Shape { Rect(Rect) }
      fn unit() -> Shape { Shape::Rect(Rect { w: 1, h: 1 }) }`,
  },
  offer(ctx) {
    const variant = ctx.nodeAtCursor("Variant");
    const owner = variant?.closest("Enum");
    const fields = variant?.fieldList;
    if (!variant?.name || !owner || !fields || fields.fields.length < (fields.kind === "TupleFieldList" ? 2 : 1))
      return undefined;
    // A derive macro reads its helper attributes as saying something about these very fields.
    const attrs = [variant, ...fields.fields].flatMap((node) => node.attrs);
    if (attrs.some(({ pathText }) => !/^(cfg|doc|allow|deprecated)$/.test(pathText))) return undefined;
    const def = ctx.defOf(variant);
    const { module } = ctx.scopeAt(owner);
    const { ident, text: name } = variant.name;
    const isTaken = NAMESPACES.some(
      (namespace) => lookupLexical(finishedWorld(ctx.db), module, ident, namespace) !== undefined,
    );
    if (def === undefined || isTaken || wordsIn(owner.genericParamList?.text ?? "").has(name)) return undefined;
    return {
      label: "Extract struct from enum variant",
      target: variant,
      edit(builder: EditBuilder) {
        const subject = { def, name, variant, fields, owner };
        const { item, args } = structFor(ctx, subject);
        builder.insertBefore(ast.rangeWithDocs(owner), item, "\n\n");
        builder.replace({ start: variant.name?.end ?? fields.start, end: fields.end }, `(${name}${args})`);
        for (const usage of findUsages(ctx.sema, { kind: "def", def })) rewriteUse(ctx.sema, builder, subject, usage);
      },
    };
  },
});
