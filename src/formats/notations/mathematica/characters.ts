// The spellings of one character: as a front end shows it, by its name, and by its code.

const LETTERS =
  `Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho FinalSigma Sigma
  Tau Upsilon Phi Chi Psi Omega`.split(/\s+/);

/** The name of each Greek letter. In Unicode's main run, the epsilon and the phi are Mathematica's curly ones. */
const NAMES = new Map<string, string>([
  ...LETTERS.map((name, i) => [String.fromCharCode(0x3b1 + i), name] as const),
  ...LETTERS.map((name, i) => [String.fromCharCode(0x391 + i), "Capital" + name] as const),
  ..."εCurlyEpsilon ϵEpsilon φCurlyPhi ϕPhi ϑCurlyTheta ϰCurlyKappa ϖCurlyPi ϱCurlyRho"
    .split(" ")
    .map((word) => [word[0], word.slice(1)] as const),
]);

/** The source of a pattern for a Greek letter by its name. */
export const GREEK = String.raw`\\\[(?:Capital|Curly)?(?:${LETTERS.join("|")})\]`;

/** Characters that stand for an operator or a constant. */
export const SIGNS: ReadonlyMap<string, string> = new Map(
  `− -  × *  ÷ /  ≤ <=  ≥ >=  ≠ !=  ∧ &&  ∨ ||  ¬ !  → ->  \\[Times] *  \\[Divide] /  \\[Equal] ==  \\[NotEqual] !=
   \\[LessEqual] <=  \\[GreaterEqual] >=  \\[And] &&  \\[Or] ||  \\[Not] !  \\[Rule] ->  \\[RuleDelayed] :>  \\[Element] ∈
   \\[InvisibleTimes] *  \\[Pi] Pi  π Pi  \\[Infinity] Infinity  \\[ExponentialE] E  ⅇ E  \uf74d E
   \\[ImaginaryI] I  \\[ImaginaryJ] I  ⅈ I  ⅉ I  \uf74e I  \\[Degree] Degree  ° Degree`
    .split(/\s\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** `text` with the character for each code, such as `\:03bc`. */
export function decoded(text: string): string {
  return text.replace(/\\:([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** A name with its Greek letters as LaTeX calls them: `μ` and `\[Mu]` are both `mu`. */
export function spelledOut(name: string): string {
  return name
    .replace(/[\u0391-\u03f5]/g, (char) => (NAMES.has(char) ? `\\[${NAMES.get(char)}]` : char))
    .replace(/\\\[(Capital|Curly|Final)?(\w+)\]/g, (_, style: string | undefined, letter: string) =>
      style === "Capital" ? letter : (style ? "var" : "") + letter.toLowerCase(),
    );
}
