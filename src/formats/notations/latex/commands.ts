// The commands of LaTeX that have a meaning here, by their names without the backslash.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** From groups such as `le:leq,leqslant`, a map of each other spelling to the first. A lone word stands for itself. */
function spellings(text: string): Map<string, string> {
  return new Map(
    words(text).flatMap((group) => {
      const [first, others] = group.split(":");
      return [first, ...(others?.split(",") ?? [])].map((name): [string, string] => [name, first]);
    }),
  );
}

/** Commands that are a symbol of the same name, each with the character that may be typed for it. */
export const LETTERS: ReadonlyMap<string, string> = new Map(
  words(`alphaα betaβ gammaγ deltaδ epsilonε zetaζ etaη thetaθ iotaι kappaκ lambdaλ muμ nuν xiξ piπ rhoρ sigmaσ tauτ
    upsilonυ phiφ chiχ psiψ omegaω GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ UpsilonΥ PhiΦ PsiΨ OmegaΩ varepsilon
    vartheta varkappa varpi varrho varsigma varphi ellℓ hbarℏ alephℵ nabla∇ emptyset∅ imath jmath wp`).map((word) => {
    const name = /^[a-z]+/i.exec(word)![0];
    return [name, word.slice(name.length)];
  }),
);

/** The operators that LaTeX has a command for. Others are written with `\operatorname`. */
export const FUNCTIONS: ReadonlySet<string> = new Set(
  words(`sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log lg min max sup inf gcd det dim ker
    deg arg hom Pr Re Im`),
);

/** Accents and fonts. Each is a call of one operand, whose head is its first spelling. */
export const ACCENTS: ReadonlyMap<string, string> = spellings(`vec:overrightarrow bar:overline hat:widehat
  tilde:widetilde dot ddot dddot check breve acute grave mathring underline overleftarrow overleftrightarrow overarc
  cancel:bcancel,xcancel mathbf:boldsymbol,bm,bold,pmb,mathbfit,symbf mathbb:Bbb,mathds,mathbbm mathcal mathscr mathfrak`);

/** Relations and operators that livedag has no sign for. Each is a call of two operands, named as for `ACCENTS`. */
export const RELATIONS: ReadonlyMap<string, string> =
  spellings(`approx:thickapprox equiv sim:thicksim simeq cong propto:varpropto ll gg prec succ preceq
  succeq lesssim gtrsim perp:bot parallel mid subset subseteq subsetneq supset supseteq ni to:rightarrow,longrightarrow
  mapsto:longmapsto leftarrow:gets,longleftarrow leftrightarrow:longleftrightarrow doteq triangleq coloneqq:coloneq,colonequals,Coloneqq eqqcolon:eqcolon asymp`);
export const ADDITIONS: ReadonlyMap<string, string> = spellings(
  "pm mp cup setminus:backslash,smallsetminus oplus ominus",
);
export const MULTIPLICATIONS: ReadonlyMap<string, string> =
  spellings(`cap circ star ast otimes odot bullet diamond:Diamond
  bowtie spadesuit heartsuit clubsuit diamondsuit bigstar`);

/** Other commands with several spellings. */
const SYNONYMS = spellings(`frac:dfrac,tfrac,cfrac,nicefrac,sfrac binom:dbinom,tbinom boxed:fbox,framebox
  dots:ldots,cdots,dotsb,dotsc,dotsm,dotso,dotsi,vdots,ddots le:leq,leqslant,leqq ge:geq,geqslant,geqq ne:neq land:wedge
  lor:vee neg:lnot implies:Rightarrow,Longrightarrow iff:Leftrightarrow,Longleftrightarrow cdot:cdotp,centerdot
  triangle:bigtriangleup angle:measuredangle top:intercal pmod:pod emptyset:varnothing hbar:hslash
  Gamma:varGamma Delta:varDelta Theta:varTheta Lambda:varLambda Xi:varXi Pi:varPi Sigma:varSigma Upsilon:varUpsilon
  Phi:varPhi Psi:varPsi Omega:varOmega mu:upmu pi:uppi`);

/** Commands and characters that are another way to type a mark. */
export const MARKS: ReadonlyMap<string, string> = new Map(
  String.raw`\lt <  \gt >  \vert |  \Vert \|  \lbrace \{  \rbrace \}  \lbrack [  \rbrack ]  \colon :  \cr \\  \newline \\
    \degree °  − -  – -  × \times  · \cdot  ⋅ \cdot  ÷ \div  ≤ \le  ≥ \ge  ≠ \ne  ≈ \approx  ≡ \equiv  ± \pm  ∓ \mp  ∞ \infty
    ∈ \in  → \to  ⇒ \implies  … \dots  ⋯ \dots  ∠ \angle  ∂ \partial  ∑ \sum  ∫ \int  ′ '  ’ '  µ \mu  <= \le  >= \ge
    := \coloneqq  ≔ \coloneqq  \lparen (  \rparen )  ... \dots`
    .split(/\s\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** The first spelling of a command. */
export function usualName(name: string): string {
  return SYNONYMS.get(name) ?? RELATIONS.get(name) ?? ADDITIONS.get(name) ?? MULTIPLICATIONS.get(name) ?? name;
}

/** Commands that only lay a formula out, each with the number of arguments that go with it. */
export const LAYOUT: ReadonlyMap<string, number> = new Map([
  ...words(`displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag mathstrut strut allowbreak
    hline hfill relax nobreak displaybreak qedhere mathrel mathbin mathord mathinner ensuremath smash lefteqn
    shoveleft shoveright negthinspace negmedspace negthickspace small large Large normalsize footnotesize it xspace ! /`).map(
    (name): [string, number] => [name, 0],
  ),
  ...words("label tag phantom hphantom vphantom vspace color textcolor cline").map((name): [string, number] => [
    name,
    1,
  ]),
]);

/** The width of each spacing command. A total of 2, as of `\quad`, separates two formulas. */
export const SPACES: ReadonlyMap<string, number> = new Map([
  ...words(", : > thinspace medspace").map((name): [string, number] => [name, 0.5]),
  ...[";", " ", "\n", "\t", "thickspace", "enspace", "space"].map((name): [string, number] => [name, 1]),
  ...words("quad qquad hspace").map((name): [string, number] => [name, 2]),
]);

/** Environments whose rows are formulas, or pieces of one. */
export const ALIGNMENTS: ReadonlySet<string> = new Set(
  words(
    "equation displaymath math dmath align aligned alignat alignedat flalign gather gathered split eqnarray multline",
  ),
);
