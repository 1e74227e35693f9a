// The functions that `eval` knows, in doubles. NaN stands for no value, and each function of NaN is NaN.

/** What a head does with one operand, with two, and with more. `folds` is set if it takes any number, from the left. */
interface Operation {
  readonly unary?: (x: number) => number;
  readonly binary?: (x: number, y: number) => number;
  readonly folds?: boolean;
}

/** The largest number whose factorial is a double. */
const MAX_FACTORIAL = 170;
/**
 * The most factors that are multiplied for a binomial. With whole arguments, the result overflows long before this
 * many.
 */
const MAX_FACTORS = 10_000;

const factorials: number[] = [];

function factorial(n: number): number {
  if (!Number.isInteger(n) || n < 0) return NaN;
  if (n > MAX_FACTORIAL) return Infinity;
  // From the exact product, since a product of doubles is off in the last place from 23! on.
  if (factorials.length === 0)
    for (let i = 0n, exact = 1n; i <= MAX_FACTORIAL; exact *= ++i) factorials.push(Number(exact));
  return factorials[n];
}

/** `n` may be any number, and `k` any whole one. */
function binomial(n: number, k: number): number {
  if (!Number.isFinite(n) || !Number.isInteger(k)) return NaN;
  const counts = Number.isInteger(n) && n >= 0;
  const factors = counts ? Math.min(k, n - k) : k;
  if (factors < 0) return 0;
  if (factors > MAX_FACTORS) return counts ? Infinity : NaN;
  let product = 1;
  for (let i = 1; i <= factors; i++) {
    // Multiplying first keeps whole numbers exact, but it may overflow although the result does not.
    const larger = product * (n - factors + i);
    product = Number.isFinite(larger) ? larger / i : product * ((n - factors + i) / i);
  }
  return Number.isInteger(n) ? Math.round(product) : product;
}

/** JavaScript has `NaN ** 0` as 1. */
const power = (x: number, y: number): number => (Number.isNaN(x) ? NaN : x ** y);

/** An odd root of a negative number is the real one. */
function root(x: number, n: number): number {
  if (n === 2) return Math.sqrt(x);
  if (n === 3) return Math.cbrt(x);
  return x < 0 && Math.abs(n % 2) === 1 ? -power(-x, 1 / n) : n === 0 ? NaN : power(x, 1 / n);
}

/** The remainder has the divisor's sign, as in a guard: `-1 % 3` is 2. */
function remainder(x: number, y: number): number {
  const rest = x % y;
  return rest !== 0 && rest < 0 !== y < 0 ? rest + y : rest;
}

function logarithm(x: number, base: number): number {
  if (base === 10) return Math.log10(x);
  return base === 2 ? Math.log2(x) : base > 0 ? Math.log(x) / Math.log(base) : NaN;
}

const same = (x: number): number => x;

/** Each circular function, with its inverse. The hyperbolic ones follow. */
const TRIGONOMETRY: Readonly<Record<string, readonly [(x: number) => number, (x: number) => number]>> = {
  sin: [Math.sin, Math.asin],
  cos: [Math.cos, Math.acos],
  tan: [Math.tan, Math.atan],
  csc: [(x) => 1 / Math.sin(x), (x) => Math.asin(1 / x)],
  sec: [(x) => 1 / Math.cos(x), (x) => Math.acos(1 / x)],
  cot: [(x) => 1 / Math.tan(x), (x) => Math.atan(1 / x)],
  sinh: [Math.sinh, Math.asinh],
  cosh: [Math.cosh, Math.acosh],
  tanh: [Math.tanh, Math.atanh],
  csch: [(x) => 1 / Math.sinh(x), (x) => Math.asinh(1 / x)],
  sech: [(x) => 1 / Math.cosh(x), (x) => Math.acosh(1 / x)],
  coth: [(x) => 1 / Math.tanh(x), (x) => Math.atanh(1 / x)],
};

const OTHERS: Readonly<Record<string, Operation>> = {
  "+": { unary: same, binary: (x, y) => x + y, folds: true },
  "*": { unary: same, binary: (x, y) => x * y, folds: true },
  "-": { unary: (x) => -x, binary: (x, y) => x - y },
  "/": { binary: (x, y) => x / y },
  "%": { binary: remainder },
  "^": { binary: power },
  "!": { unary: factorial },
  pow: { binary: power },
  sqrt: { unary: Math.sqrt },
  root: { binary: root },
  exp: { unary: Math.exp },
  ln: { unary: Math.log },
  log: { unary: Math.log, binary: logarithm },
  abs: { unary: Math.abs },
  sign: { unary: Math.sign },
  floor: { unary: Math.floor },
  ceil: { unary: Math.ceil },
  min: { unary: same, binary: Math.min, folds: true },
  max: { unary: same, binary: Math.max, folds: true },
  binomial: { binary: binomial },
  arctan2: { binary: Math.atan2 },
  atan2: { binary: Math.atan2 },
};

/** What a call with this head computes. An inverse is spelled `arcsin` or `asin`, and `arsinh`, `arcsinh` or `asinh`. */
export function operationOf(head: string): Operation | undefined {
  if (Object.hasOwn(OTHERS, head)) return OTHERS[head];
  const [, inverse, name] = /^(arc|ar(?=.*h$)|a)?((?:sin|cos|tan|csc|sec|cot)h?)$/.exec(head) ?? [];
  return name ? { unary: TRIGONOMETRY[name][inverse ? 1 : 0] } : undefined;
}

/** The symbols that have a value unless they are given another. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["%pi", Math.PI],
  ["e", Math.E],
  ["E", Math.E],
  ["%e", Math.E],
]);
