// The names that mean something of their own to Python, NumPy or SymPy, beside those in the table of names.

export const NAME = String.raw`[\p{XIDS}_]\p{XIDC}*`;

export const KEYWORDS: ReadonlySet<string> = new Set(
  `and as assert async await break class continue def del elif else except finally for from global if import in is
   lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** The modules that are left out of a name, as people import them. */
export const MODULES: ReadonlySet<string> = new Set(
  "np numpy math cmath sympy sp sym smp scipy mpmath mp torch jax jnp tf fractions".split(" "),
);
export const SUBMODULES: ReadonlySet<string> = new Set("special linalg math numpy emath".split(" "));

/** The calls that stand for a symbol, a number or a function's name. */
export const CONSTRUCTORS: ReadonlySet<string> = new Set(
  "Symbol symbols Function Integer Float Rational Fraction float S".split(" "),
);
