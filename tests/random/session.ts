// Random edits, and requests of every kind at random places, against a running server.
import fs from "node:fs";
import path from "node:path";
import { SERVER_ENV, TEST_SETTINGS, TestClient, positionAt } from "../support/lsp-client";

const INTERNAL_ERROR = -32603;
const HANG_MILLISECONDS = 100_000;

export class Random {
  constructor(private state: number) {}

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(list) {
    return list[this.below(list.length)];
  }
}

const STRAYS = [
  ..."{}()[]<>\"'.,;:|&#!$?=",
  "::",
  "/*",
  "r#",
  "=>",
  "🦀",
  "\n",
  " fn ",
  " let ",
  " impl ",
  " mut ",
  " as ",
  " else ",
];

/** An edit that cuts, splices or unbalances, with where it happened. */
export function mutation(random, text, donor) {
  const whole = (source, offset) => (/[\udc00-\udfff]/.test(source[offset] ?? "") ? offset - 1 : offset);
  const start = whole(text, random.below(text.length + 1));
  const upTo = (length) => whole(text, Math.min(text.length, start + length));
  const from = whole(donor, random.below(donor.length));
  const bracket = text.slice(start).search(/[(){}[\]]/);
  return random.pick([
    () => ({ start, end: upTo(1 + random.below(12)), text: "" }),
    () => ({ start, end: upTo(random.below(400)), text: "" }),
    () => ({ start, end: upTo(Math.max(text.slice(start).indexOf("\n"), 0)), text: "" }),
    () => ({ start, end: start, text: donor.slice(from, whole(donor, from + random.below(300))) }),
    () => ({ start, end: start, text: random.pick(STRAYS) }),
    () => ({ start: start + Math.max(bracket, 0), end: upTo(bracket + 1), text: "" }),
  ])();
}

const at = ({ textDocument, range }) => ({ textDocument, position: range.start });
const inRange = ({ textDocument, range }) => ({ textDocument, range });
const whole = ({ textDocument }) => ({ textDocument });
const each = (prefix, names, params) => names.split(" ").map((name) => [`${prefix}/${name}`, params]);

/** Those whose answers depend only on the texts. */
export const REPEATABLE = [
  ...each("textDocument", "definition declaration typeDefinition implementation hover completion signatureHelp", at),
  ...each("textDocument", "documentHighlight prepareRename prepareCallHierarchy prepareTypeHierarchy", at),
  ...each("textDocument", "inlayHint semanticTokens/range", inRange),
  ...each("experimental", "parentModule childModules externalDocs onEnter runnables", at),
  ...each("rust-analyzer", "expandMacro viewHir viewMir getFailedObligations viewRecursiveMemoryLayout", at),
  ["ferrolens/ownership", at],
  ["textDocument/codeAction", (place) => ({ ...inRange(place), context: { diagnostics: [] } })],
  ["textDocument/diagnostic", whole],
  ["textDocument/selectionRange", (place) => ({ ...whole(place), positions: [place.range.start] })],
  [
    "textDocument/onTypeFormatting",
    (place) => ({ ...at(place), ch: place.typed, options: { tabSize: 4, insertSpaces: true } }),
  ],
  ["experimental/joinLines", (place) => ({ ...whole(place), ranges: [place.range] })],
  ["experimental/matchingBrace", (place) => ({ ...whole(place), positions: [place.range.end] })],
  ["experimental/moveItem", (place) => ({ ...inRange(place), direction: place.range.start.line % 2 ? "Up" : "Down" })],
];

/** They look at a whole file or workspace, so they are sent less often. */
const SLOW = [
  ...each("textDocument", "documentSymbol foldingRange codeLens semanticTokens/full", whole),
  ...each("rust-analyzer", "viewSyntaxTree viewItemTree", whole),
  ...each("rust-analyzer", "relatedTests interpretFunction", at),
  ["textDocument/references", (place) => ({ ...at(place), context: { includeDeclaration: true } })],
  ["textDocument/rename", (place) => ({ ...at(place), newName: "renamed" })],
  ["workspace/symbol", (place) => ({ query: `${place.selected.slice(0, 8)}#` })],
  [
    "experimental/ssr",
    (place) => ({ ...at(place), query: `${place.selected} ==>> x`, files: [place.textDocument.uri] }),
  ],
];

const FOLLOW_UPS = {
  "textDocument/codeAction": [["codeAction/resolve", (item) => item]],
  "textDocument/completion": [["completionItem/resolve", (item) => item]],
  "textDocument/inlayHint": [["inlayHint/resolve", (item) => item]],
  "textDocument/codeLens": [["codeLens/resolve", (item) => item]],
  "textDocument/prepareCallHierarchy": each("callHierarchy", "incomingCalls outgoingCalls", (item) => ({ item })),
  "textDocument/prepareTypeHierarchy": each("typeHierarchy", "supertypes subtypes", (item) => ({ item })),
};

const CAPABILITIES = {
  textDocument: {
    diagnostic: {},
    completion: { completionItem: { snippetSupport: true } },
    codeAction: { dataSupport: true, resolveSupport: { properties: ["edit"] } },
  },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create", "rename"] } },
  experimental: { commands: { commands: ["rust-analyzer.runSingle", "rust-analyzer.showReferences"] } },
};

export class Session {
  /** By path within the project. Nothing is ever written to its files. */
  readonly texts = new Map();
  readonly faults = [];
  requests = 0;

  static async start(root, realStd) {
    const client = new TestClient(root, [], SERVER_ENV);
    const settings = { ...(realStd ? { checkOnSave: false } : TEST_SETTINGS), references: { excludeLibraries: true } };
    await client.request("initialize", {
      processId: process.pid,
      rootUri: client.uri(""),
      capabilities: CAPABILITIES,
      initializationOptions: settings,
    });
    client.notify("initialized", {});
    return new Session(client, root);
  }

  constructor(
    readonly client,
    readonly root,
  ) {}

  files() {
    return fs
      .readdirSync(this.root, { recursive: true })
      .filter((file) => /^src[\\/].*\.rs$/.test(file))
      .sort();
  }

  original(file) {
    return fs.readFileSync(path.join(this.root, file), "utf8").replaceAll("\r\n", "\n");
  }

  open(file, text = this.original(file)) {
    if (this.texts.has(file)) this.client.edit(file, text);
    else
      this.client.notify("textDocument/didOpen", {
        textDocument: { uri: this.client.uri(file), languageId: "rust", version: 0, text },
      });
    this.texts.set(file, text);
  }

  edit(file, { start, end, text }) {
    const old = this.texts.get(file);
    this.client.edit(file, text, { start: positionAt(old, start), end: positionAt(old, end) });
    this.texts.set(file, old.slice(0, start) + text + old.slice(end));
  }

  /** Half the time close to `near`, where the damage is. */
  place(random, file, near) {
    const text = this.texts.get(file);
    const wanted = random.below(2) ? near + random.below(60) - 30 : random.below(text.length + 1);
    const start = Math.min(Math.max(wanted, 0), text.length);
    const end = random.below(3) ? start : Math.min(start + random.below(200), text.length);
    const range = { start: positionAt(text, start), end: positionAt(text, end) };
    return {
      textDocument: { uri: this.client.uri(file) },
      range,
      selected: text.slice(start, end),
      typed: random.pick(["=", ".", text[start - 1] ?? "."]),
    };
  }

  /** The result or the refusal. An internal error, a hang, and anything logged as an error are faults. */
  async ask(method, params) {
    this.requests++;
    let timer;
    const hang = new Promise(
      (resolve) => (timer = setTimeout(() => resolve({ fault: "no answer" }), HANG_MILLISECONDS)),
    );
    const reply = this.client.request(method, params).then(
      (result) => ({ result }),
      ({ code, message }) => (code === INTERNAL_ERROR || !code ? { fault: message } : { refusal: message }),
    );
    const answer = await Promise.race([reply, hang]);
    clearTimeout(timer);
    const logged = this.client.stderr.split("\n").filter((line) => /"level":("error"|50)/.test(line));
    if (logged.length > 0) this.client.stderr = "";
    if (answer.fault || logged.length > 0)
      this.faults.push({ method, params, fault: answer.fault, logged, texts: new Map(this.texts) });
    return answer;
  }

  async askAnything(random, file, near) {
    const [method, paramsOf] = random.pick(random.below(12) === 0 ? SLOW : REPEATABLE);
    const { result } = await this.ask(method, paramsOf(this.place(random, file, near)));
    const items = result?.items ?? result;
    for (const [next, nextParams] of items?.length > 0 ? (FOLLOW_UPS[method] ?? []) : []) {
      await this.ask(next, nextParams(random.pick(items)));
    }
  }

  async stop() {
    await this.client.request("shutdown");
    this.client.notify("exit");
    await this.client.exited;
  }
}
