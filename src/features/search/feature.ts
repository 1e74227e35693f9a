import type { Feature } from "../../store/feature";
import { SEARCH } from "./function";

/**
 * The function `search`, which finds typed words in texts, and the index of words that serves it.
 *
 * @example
 * new Store({ features: [search] }).find("Issue{title: ?t} where search(?t, $typed)", { typed: "cafe log" });
 */
export const search: Feature = { name: "search", functions: [SEARCH] };
