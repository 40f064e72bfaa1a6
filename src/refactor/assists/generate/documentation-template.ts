import { encloses } from "../../../base/text";
import { outerDocComments } from "../../../syntax";
import { signatureOf } from "../../../types";
import { rust, tabStop } from "../../edit";
import { defineAssist } from "../define";
import { stdEnumOf } from "../common/std-enums";

const PANICKING_MACROS = /^(panic|assert|assert_eq|assert_ne|todo|unimplemented|unreachable)$/;

export const generateDocumentationTemplate = defineAssist({
  id: "generate_documentation_template",
  kind: "",
  doc: "Starts the documentation of a function, with the sections that it calls for: panics, errors and safety.",
  example: {
    before: "pub unsafe fn re$0ad(at: usize) -> Result<u8, ()> { Ok(0) }",
    after: `/// \${1:Summary}.
///
/// # Errors
///
/// Returns an error if \${2:..}.
///
/// # Safety
///
/// The caller must ensure that \${3:..}.
pub unsafe fn read(at: usize) -> Result<u8, ()> { Ok(0) }`,
  },
  check: "syntax",
  offer(ctx) {
    const fn = ctx.nodeAtCursor("Fn");
    const owner = fn?.parent?.parent;
    if (!fn?.name || !encloses(fn.name, ctx.range) || (owner?.kind === "Impl" && owner.trait)) return undefined;
    if (outerDocComments(fn).length > 0 || fn.attrs.some(({ content }) => /^doc\s*=/.test(content))) return undefined;
    return {
      label: "Generate a documentation template",
      target: fn,
      edit(builder) {
        const def = ctx.defOf(fn);
        const panics = fn.body
          ?.descendants()
          .some((node) =>
            node.kind === "MacroCall"
              ? PANICKING_MACROS.test(node.path?.text ?? "")
              : node.kind === "MethodCallExpr" && /^(unwrap|expect)$/.test(node.nameRef?.ident ?? ""),
          );
        const fails = def !== undefined && stdEnumOf(ctx.db, signatureOf(ctx.db, def).written) === "Result";
        const sections = [
          ...(panics ? ["Panics\n///\n/// Panics if"] : []),
          ...(fails ? ["Errors\n///\n/// Returns an error if"] : []),
          ...(fn.isUnsafe ? ["Safety\n///\n/// The caller must ensure that"] : []),
        ].map((start, index) => rust`\n///\n/// # ${start} ${tabStop("..", index + 2)}.`);
        const type = owner?.kind === "Impl" && fn.name?.ident === "new" ? owner.selfType?.text : undefined;
        const summary = tabStop(type ? `Creates a new [\`${type}\`]` : "Summary", 1);
        builder.replaceIndented({ start: fn.start, end: fn.start }, rust`/// ${summary}.${sections}\n`);
      },
    };
  },
});
