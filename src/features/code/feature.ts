import type { Feature } from "../../store/feature";
import { positionFunctions } from "./positions";
import { JavaScriptReader } from "./reader";

/**
 * Patterns and templates that are written as code: `js"…"`, `ts"…"` and `type"…"`. A browser needs `parseJavaScript` too.
 *
 * @example
 * new Store({ features: [code], parseJavaScript: acorn.parse }).find('js"console.log($$$ARGS)"');
 */
export const code: Feature = {
  name: "code",
  codeReader: (text, parse) => new JavaScriptReader(text, parse),
  open: ({ options: { locate } }) => ({ functions: locate && positionFunctions(locate) }),
};
