// A browser cannot load a parser on demand within a synchronous call, so an app that reads source brings its own.
import type * as libraries from "./libraries";

export const acorn: typeof libraries.acorn = () => undefined;
export const oxc: typeof libraries.oxc = undefined;
export const oxcForPlainJavaScript: typeof libraries.oxcForPlainJavaScript = undefined;
