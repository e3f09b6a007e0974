import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const FOLDER = "src/main/resources/dev/linchpin/report";
const scripts = readdirSync(FOLDER).filter((name) => name.endsWith(".js"));

// The page runs its scripts as one, so each sees what the others declare at their top level.
function declaredIn(name) {
  const source = readFileSync(`${FOLDER}/${name}`, "utf8");
  return [...source.matchAll(/^(?:const|let|function|class) (\w+|\[.*?\])/gm)].flatMap((match) =>
    match[1].match(/\w+/g),
  );
}

export default scripts.map((name) => ({
  files: [`${FOLDER}/${name}`],
  languageOptions: {
    sourceType: "script",
    globals: {
      ...globals.browser,
      d3: "readonly",
      ...Object.fromEntries(
        scripts
          .filter((other) => other !== name)
          .flatMap(declaredIn)
          .map((declared) => [declared, "readonly"]),
      ),
    },
  },
  rules: {
    ...js.configs.recommended.rules,
    "no-unused-vars": ["error", { vars: "local" }],
    eqeqeq: "error",
    "prefer-const": "error",
    // Names of vertices are users' text, and must never become markup.
    "no-restricted-syntax": [
      "error",
      "MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]",
      "CallExpression[callee.property.name='html']:not([arguments.0.value=''])",
    ],
  },
}));
