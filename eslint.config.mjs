import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import noFeatureInsides from "./scripts/lint/no-feature-insides.mjs";
import noFolderCycles from "./scripts/lint/no-folder-cycles.mjs";
import noImportCycles from "./scripts/lint/no-import-cycles.mjs";

/** The layer rule: files may not import what `patterns` name. */
const layer = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});
const LAYERS = ["dag", "formats", "query", "table", "engine", "store", "features", "preset", "storage", "hooks"];
/** Refuses imports from the entry points, the shell, and all layers but these. */
const only = (...allowed) => ({
  regex: `^(\\.\\./)+((${[...LAYERS.filter((name) => !allowed.includes(name)), "repl"].join("|")})/|(index|sqlite|postgres|indexeddb|react|features)$)`,
  message: `This layer may import only: ${allowed.join(", ")}.`,
});
const rxjs = { regex: "^rxjs", message: "Only the store deals in observables." };
const node = { regex: "^node:", message: "The main entry runs in a browser." };
const internals = { regex: "/src/(?!(index|sqlite|postgres)$)", message: "The shell uses the public API only." };

export default defineConfig(
  globalIgnores(["**/dist/", "**/coverage/", "**/*.generated.ts", "test/**/fixtures/"]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error" },
  },
  { files: ["**/*.{js,cjs}"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts", "repl/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.{ts,tsx}"],
    plugins: {
      livedag: {
        rules: {
          "no-import-cycles": noImportCycles,
          "no-folder-cycles": noFolderCycles,
          "no-feature-insides": noFeatureInsides,
        },
      },
    },
    rules: { "livedag/no-import-cycles": "error" },
  },
  {
    files: ["src/**/*.ts", "repl/**/*.ts"],
    rules: { "livedag/no-folder-cycles": "error", "livedag/no-feature-insides": "error" },
  },
  layer(["src/dag/**"], [only("dag"), rxjs, node]),
  layer(["src/formats/**"], [only("formats", "dag"), rxjs, node]),
  layer(["src/query/**"], [only("query", "dag"), rxjs, node]),
  layer(["src/table/**"], [only("table", "dag", "query"), rxjs, node]),
  layer(["src/engine/**"], [only("engine", "dag", "query", "table"), rxjs, node]),
  layer(["src/store/**"], [only("store", "dag", "query", "table", "engine"), node]),
  layer(["src/features/**"], [only("features", "dag", "formats", "query", "table", "engine", "store"), node]),
  layer(["src/preset/**"], [only("preset", "dag", "query", "store", "features"), node]),
  layer(["src/storage/**"], [only("storage", "dag", "table", "store", "preset")]),
  layer(["src/hooks/**"], [only("hooks", "dag", "query", "engine", "store"), node]),
  layer(["repl/**"], [internals]),
);
