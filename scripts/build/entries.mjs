// The library's entries, as package.json's `exports` lists them. `livedag/NAME` is made from src/NAME.ts.
import { readFileSync } from "node:fs";

export const manifest = JSON.parse(readFileSync("package.json", "utf8"));

const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
const sourceOf = ([path]) => `src/${path === "." ? "index" : path.slice("./".length)}.ts`;

export const NODE_ENTRIES = entries.map(sourceOf);
export const BROWSER_ENTRIES = entries.filter(([, target]) => target.browser).map(sourceOf);
