import type * as ast from "../../../../syntax";
import { isCopy } from "../../../../types";
import { rust, tabStop } from "../../../edit";
import type { AssistContext } from "../../context";
import { type Offer, defineAssist } from "../../define";
import { cfgLines } from "../../common/motion/generics";
import { stdTypeName } from "../../common/std-enums";
import { addMethods, fnText, hasInherentItem, implementsCore, visibilityPrefix } from "./impls";
import { type Field, writtenFields, pointeeText } from "./records";

interface Accessor {
  /** What follows the name. */
  readonly signature: string;
  readonly body: string;
}

/** For the field at the cursor, or all that the selection touches. */
function offerAccessors(
  ctx: AssistContext,
  label: string,
  methodName: (field: string) => string,
  write: (field: Field) => Accessor | undefined,
): Offer | undefined {
  const list = ctx.nodeAtCursor("RecordFieldList");
  const adt = list?.parent;
  if (!list || adt?.kind !== "Struct") return undefined;
  const { start, end } = ctx.range;
  const methods = writtenFields(ctx, adt).flatMap((field) => {
    const name = methodName(field.name);
    const isWanted = field.node.start <= end && start <= field.node.end && !hasInherentItem(ctx, adt, name);
    const accessor = isWanted && write(field);
    return accessor ? { ...accessor, name, node: field.node } : [];
  });
  if (methods.length === 0) return undefined;
  return {
    label,
    group: "Generate getter/setter",
    target: methods[0].node,
    edit(builder) {
      const written = methods.map(({ name, node, signature, body }, index) => {
        const cursor = index === methods.length - 1 ? tabStop() : undefined;
        return fnText(ctx, rust`${cfgLines(node)}${visibilityPrefix(adt)}fn ${cursor}${name}${signature}`, body);
      });
      addMethods(builder, adt, written);
    },
  };
}

/** The usual borrowed form of a field's type. */
function getterOf(ctx: AssistContext, { node, name, written, type }: Field): Accessor {
  const returning = (result: string, body = `&self.${name}`): Accessor => ({ signature: `(&self) -> ${result}`, body });
  if (type !== undefined && isCopy(ctx.db, ctx.scopeAt(node), type)) return returning(written.text, `self.${name}`);

  const segment = written.kind === "PathType" ? written.path?.segments.at(-1) : undefined;
  const known = stdTypeName(ctx.db, type);
  const first = segment?.nameRef?.ident === known ? segment?.genericArgList?.args[0] : undefined;
  const inner: ast.Type | undefined = first?.kind === "TypeArg" ? first.type : undefined;
  if (known === "String") return returning("&str");
  if (inner && known === "Vec") return returning(`&[${inner.text}]`);
  if (inner && known === "Box") return returning(`&${pointeeText(inner)}`, `&*self.${name}`);
  if (inner && known === "Option") return returning(`Option<&${inner.text}>`, `self.${name}.as_ref()`);
  return returning(`&${pointeeText(written)}`);
}

const plain = (name: string): string => name.replace(/^r#/, "");

export const generateGetter = defineAssist({
  id: "generate_getter",
  kind: "",
  doc: "Adds a method that returns a field: a copy, or the usual borrowed form such as `&str` or `&[T]`.",
  example: {
    before: "struct Playlist { shuffled: bool, $0tracks: Vec<u64> }",
    after: `struct Playlist { shuffled: bool, tracks: Vec<u64> }

impl Playlist {
    fn $0tracks(&self) -> &[u64] {
        &self.tracks
    }
}`,
  },
  offer: (ctx) =>
    offerAccessors(
      ctx,
      "Generate a getter method",
      (name) => name,
      (field) => getterOf(ctx, field),
    ),
});

export const generateGetterMut = defineAssist({
  id: "generate_getter_mut",
  kind: "",
  doc: "Adds a method that borrows a field mutably.",
  example: {
    before: "struct Board { $0squares: [char; 9], turn: u8 }",
    after: `struct Board { squares: [char; 9], turn: u8 }

impl Board {
    fn $0squares_mut(&mut self) -> &mut [char; 9] {
        &mut self.squares
    }
}`,
  },
  offer: (ctx) =>
    offerAccessors(
      ctx,
      "Generate a mut getter method",
      (name) => `${plain(name)}_mut`,
      ({ name, written }) => ({ signature: `(&mut self) -> &mut ${pointeeText(written)}`, body: `&mut self.${name}` }),
    ),
});

export const generateSetter = defineAssist({
  id: "generate_setter",
  kind: "",
  doc: "Adds a method that sets a field.",
  example: {
    before: "struct Oven { lit: bool, $0degrees: u16 }",
    after: `struct Oven { lit: bool, degrees: u16 }

impl Oven {
    fn $0set_degrees(&mut self, degrees: u16) {
        self.degrees = degrees;
    }
}`,
  },
  offer: (ctx) =>
    offerAccessors(
      ctx,
      "Generate a setter method",
      (name) => `set_${plain(name)}`,
      ({ node, name, written, type }) =>
        type !== undefined && !implementsCore(ctx, node, type, "marker::Sized")
          ? undefined
          : { signature: `(&mut self, ${name}: ${written.text})`, body: `self.${name} = ${name};` },
    ),
});
