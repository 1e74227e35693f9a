import type { Feature } from "../../store/feature";
import { LawTheory } from "./theory";

/**
 * Matching `modulo` laws: `comm`, `assoc`, `ac` and `algebra`.
 *
 * @example
 * new Store({ features: [laws] }).find("?a + 1 modulo comm(+)");
 */
export const laws: Feature = { name: "laws", theory: (given) => new LawTheory(given) };
