// For tests that read or compile a query without a store.
import { DEFAULT_FEATURES } from "../src/preset/default-features";
import * as parser from "../src/query/syntax/parser";
import { languageOf } from "../src/store/installation";

/** The language of `new Store()`. */
export const language = languageOf(DEFAULT_FEATURES);

export const parseStatement = (text: string) => parser.parseStatement(text, language.syntax);
export const parseView = (text: string) => parser.parseView(text, language.syntax);
