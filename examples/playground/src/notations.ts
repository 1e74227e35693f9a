/** The notations that formulas can be loaded in, with their names for people. */
export const NOTATION_NAMES: Readonly<Record<string, string>> = {
  livedag: "livedag",
  latex: "LaTeX",
  python: "Python",
  mathematica: "Mathematica",
};
