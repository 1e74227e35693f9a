import type { JavaScriptParser } from "../../dag/javascript-parser";
import { chooseFormat } from "../format";
import type { CodeOptions } from "./parsers/parser";
import { codeOptions } from "./reader";

/** How `locate` and `patchSource` parse a source again. Give them what `readRoots` was given. */
export interface SourceOptions {
  /** The file's name. Its extension tells TypeScript and JSX from JavaScript. */
  readonly name?: string;
  /** An extension that counts in the place of the name's. */
  readonly format?: string;
  /** acorn's `parse`. Only a browser needs it. */
  readonly parseJavaScript?: JavaScriptParser;
}

/** What errors call a source that has no name. */
export const UNNAMED = "<input>";

export function codeOptionsOf({ name = UNNAMED, format, parseJavaScript }: SourceOptions): CodeOptions {
  return codeOptions(name, chooseFormat(format, name).extension, parseJavaScript);
}
