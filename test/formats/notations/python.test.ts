import { reads, refuses, translates, writes } from "./cases";

reads(
  "python",
  String.raw`
  -a**-b**c % d // 2 ⟶ floor(-a^(-(b^c)) % d / 2)
  a^2*b + +c ⟶ a^2 * b + c
  0x1f + 1_0.5e1_0 + 3. + .25 + 2j ⟶ 31 + 10.5e10 + 3 + 0.25 + 2 * I
  math.atan(x) + np.arctanh(y) + scipy.special.erf(z) ⟶ arctan(x) + artanh(y) + erf(z)
  log(x) + np.log10(x) + math.log2(x) + log(x, b) ⟶ ln(x) + log(x, 10) + log(x, 2) + log(x, b)
  np.e**x + math.inf + float('-inf') + sp.pi ⟶ e^x + infinity + -infinity + pi
  np.e * e ⟶ E * e
  log(x, base=2) + log(x, keyword()) + log(x, keyword(base)) ⟶ log(x, 2) + log(x, keyword()) + log(x, keyword(base))
  np.power(a, 2) + np.add(a, b) + add(a, b) ⟶ a^2 + (a + b) + add(a, b)
  np.max(x, 0) + np.maximum(a, b) ⟶ amax(x, 0) + max(a, b)
  np.linalg.norm(x, ord=2) ⟶ norm(x, keyword(ord, 2))
  Mul(Integer(-1), Symbol('lambda'), Pow(x, Rational(1, 2))) ⟶ -1 * lambda * x^(1 / 2)
  Float('0.5', precision=53) + Rational('2/3') + S(1)/4 + S(0) ⟶ 0.5 + 2 / 3 + 1 / 4 + S(0)
  log(x, base=2) + Symbol('e') * np.e + integrate(x, x) ⟶ log(x, 2) + e * E + Integrate(x, x)
  Mul(Pow(a, 2, evaluate=False)) ⟶ a^2
  Eq(Function('Add')(t), factorial(n)) ⟶ Add(t) = n!
  Integral(Derivative(y, (x, 2)), (x, 0, 1)) ⟶ Integrate(D(y, [x, 2]), [x, 0, 1])
  0 < x <= 1 != y ⟶ 0 < x and x <= 1 and 1 != y
  (a < b) < c ⟶ (a < b) < c
  ~(a > 0) | (b > 0) & c or not d ⟶ not a > 0 or b > 0 and c or not d
  a not in b ⟶ not element(a, b)
  Sum(Indexed("a", k), (k, 1, n)) ⟶ Sum(a_k, [k, 1, n])
  [(), (a,), (a), (a, b,)] ⟶ [[], [a], a, [a, b]]
  m[i, 1:].T ⟶ attribute(index(m, i, slice(1, null)), T)
  f(x)(y) + (a @ b << 2) ⟶ apply(f(x), y) + lshift(matmul(a, b), 2)
  E = m*c**2  # at rest ⟶ E = m * c^2
  f('it\'s', "\x41\n", True, None) ⟶ f("it's", "A\n", true, null)`,
);

refuses(
  "python",
  String.raw`
  3 ‸y ⟶ write the *
  (x > 0) ‸^ (y > 0) ⟶ Xor
  f(x‸ ⟶ the formula ends
  a if c‸ ⟶ "else"
  x[‸] ⟶ an index
  [x ‸for x in y] ⟶ comprehensions
  ‸{1: 2} ⟶ dictionaries
  f(‸'a) ⟶ never closed
  ‸Symbol('x', positive=True) ⟶ assumptions
  Sin‸[x] ⟶ --notation mathematica
  ‸\frac{1}{2} ⟶ --notation latex`,
);

writes(
  "python",
  `
  arcsin(x)^-1 + abs(y) * ln(z) ⟶ asin(x)**(-1) + Abs(y)*log(z)
  log(x) + (a + b)! + 007 ⟶ log(x, 10) + factorial(a + b) + 7
  x^2 = 4 or not p and x != 0 ⟶ Eq(x**2, 4) | ~p & Ne(x, 0)
  0 < x and x < 1 and not true ⟶ (0 < x) & (x < 1) & Not(True)
  x^(1 / 3) + x / 2 + 2^-1 + 2^3 + 1.0 / 3 ⟶ x**Rational(1, 3) + x/2 + Pow(2, -1) + 2**3 + 1.0/3
  gamma * S(t) + gamma(x) + speed * E ⟶ Symbol("gamma")*Function("S")(t) + gamma(x) + speed*E
  eval("1") + ℓ + 0.1234567890123456789 ⟶ Function("eval")("1") + Symbol("ℓ") + Float("0.1234567890123456789")
  lambda + oo + infinity ⟶ Symbol("lambda") + Symbol("oo") + oo
  \`+\`(a, b, c) * d ⟶ (a + b + c)*d`,
);

translates(
  "python",
  "python",
  `
  a if p else b if q else c ⟶ Piecewise((a, p), (b, q), (c, True))
  lambda t: t + 1 ⟶ Lambda((t,), t + 1)
  S.Half + beta[0] + EulerGamma ⟶ S.Half + beta[0] + EulerGamma
  Derivative(f(x), x, 2) + Limit(y, x, 0, '-') ⟶ Derivative(f(x), x, 2) + Limit(y, x, 0, dir="-")`,
);

translates(
  "mathematica",
  "python",
  `
  Integrate[x, x, Assumptions -> a] ⟶ Function("Integrate")(x, x, Rule(Assumptions, a))
  Sum[k, {k, 1, 9, 2}] ⟶ Function("Sum")(k, [k, 1, 9, 2])
  BesselJ[0, x] + ComplexInfinity ⟶ besselj(0, x) + zoo`,
);
