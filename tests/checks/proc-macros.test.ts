import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const DELIMITERS = { "(": 1, "{": 2, "[": 3 };

/** A stand-in proc macro that writes `code`. A token after `^` gets the place of the input's `name`. */
function writing(code, name) {
  return ({ body, spans }) => {
    const at = body.ident.findIndex((text, index) => index % 3 === 1 && body.text[text] === name);
    const place = body.ident[at - 1];
    const tree = { subtree: [], literal: [], punct: [], ident: [], token_tree: [], text: [] };
    const words = code.match(/\^?(?:"[^"]*"|\w+|\S)/g);
    const groups = [{ span: spans.call_site, kind: 0, children: [] }];
    const open = [groups[0]];
    for (const word of words) {
      const [span, text] = /^\^./.test(word) ? [place, word.slice(1)] : [spans.call_site, word];
      const { children } = open.at(-1);
      if (text in DELIMITERS) {
        children.push(groups.length << 2);
        groups.push({ span, kind: DELIMITERS[text], children: [] });
        open.push(groups.at(-1));
      } else if (")}]".includes(text)) open.pop();
      else if (/^\w/.test(text)) children.push(((tree.ident.push(span, tree.text.push(text) - 1, 0) / 3 - 1) << 2) | 3);
      else if (text[0] === '"') {
        const entry = [span, tree.text.push(text.slice(1, -1)) - 1, 5, 0xffffffff];
        children.push(((tree.literal.push(...entry) / 4 - 1) << 2) | 1);
      } else children.push(((tree.punct.push(span, text.charCodeAt(0), 0) / 3 - 1) << 2) | 2);
    }
    for (const { span, kind, children } of groups) {
      tree.subtree.push(span, span, kind, tree.token_tree.length, tree.token_tree.push(...children));
    }
    return { tree };
  };
}

const HELP = `
//- /help.rs crate:help proc-macro
#[proc_macro_derive(Stored)] pub fn stored() {}
#[proc_macro] pub fn page() {}`;

test("a bound that a derive needs shows once, on the field", () => {
  const uses = "impl Row { fn save(self) { store(self.key) } fn save_again(self) { store(self.key) } }";
  const source = rust`
//- /lib.rs crate:main deps:help
fn store(_: impl Copy) {}
struct Key;
#[derive(help::Stored)]
struct Row { id: u8, key: Option<Key> }
                        //^^^^^^^^^^^ E0277`;
  checkDiagnostics(source + HELP, { procMacros: { Stored: writing(uses, "key") } });
});

test("a proc macro's own error shows on the token that it points to", () => {
  const source = rust`
//- /lib.rs crate:main deps:help
fn f() { help::page!(title bodyy); }
                         //^^^^^ macro-error`;
  checkDiagnostics(source + HELP, { procMacros: { page: writing('^compile_error ^! ^{ ^"no such tag" }', "bodyy") } });
});
