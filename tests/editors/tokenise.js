// Prints, as JSON, the text and scopes of each token in each file, as VS Code would find them.
// usage: node tokenise.js EXTENSION-FOLDER FILE...
const fs = require("fs");
const path = require("path");

const [folder, ...files] = process.argv.slice(2);
const load = require("module").createRequire(path.resolve(folder, "package.json"));
const oniguruma = load("vscode-oniguruma");
const textmate = load("vscode-textmate");
const { languages, grammars } = load("./package.json").contributes;

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(load.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => load(grammars.find(({ scopeName }) => scopeName === scope).path),
});

async function tokenise(file) {
  const { id } = languages.find(({ extensions }) => extensions.includes(path.extname(file)));
  const grammar = await registry.loadGrammar(grammars.find(({ language }) => language === id).scopeName);
  let state = textmate.INITIAL;
  const tokens = fs.readFileSync(file, "utf8").split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1)]);
  });
  return { tokens, left_open: state.depth - 1 };
}

(async () => {
  const results = [];
  for (const file of files) results.push(await tokenise(file));
  console.log(JSON.stringify(results));
})();
