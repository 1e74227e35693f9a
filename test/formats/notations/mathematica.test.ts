import { load } from "../files";
import { reads, refuses, translates, writes } from "./cases";

reads(
  "mathematica",
  String.raw`
  -2 a b/c d - x^-y z ⟶ -2 * a * b / c * d - x^-y * z
  2x (y + 1) {1} ⟶ 2 * x * (y + 1) * [1]
  2.5*^-3 + 3. (* a (* nested *) comment *) ⟶ 2.5e-3 + 3
  Log[x] + Log[b, x] + Log10[x] + ArcTan[x, y] ⟶ ln(x) + log(x, b) + log(x, 10) + arctan2(y, x)
  Round[x] + Round[x, 2] + Floor[x, 2] ⟶ round(x) + Round(x, 2) + Floor(x, 2)
  Plus[a, Times[-1, b, Pi], Power[E, Rational[1, 2]]] ⟶ a + -1 * b * pi + E^(1 / 2)
  Derivative[2][f][x] == f''[x] ⟶ apply(prime(prime(f)), x) = apply(prime(prime(f)), x)
  Inequality[0, Less, x, LessEqual, 1] ⟶ 0 < x and x <= 1
  1/.5 ⟶ 1 / 0.5
  Sin@x + (y // Cos) ⟶ sin(x) + cos(y)
  n! + n!! + Mod[a, b] + Surd[x, 3] ⟶ n! + factorial2(n) + a % b + root(x, 3)
  0 < x <= 1 || !a == b && c != d ⟶ 0 < x and x <= 1 or not a = b and c != d
  f'[x] + Derivative[n][f][x] ⟶ apply(prime(f), x) + apply(apply(Derivative(n), f), x)
  m[[1, 2]] + g[v[[1]]] + a.b c ⟶ Part(m, 1, 2) + g(Part(v, 1)) + dot(a, b) * c
  Subscript[x, 1] + Subscript[x, i + 1] ⟶ x_1 + index(x, i + 1)
  \[Alpha]\[Beta] + \[CapitalDelta]t \[Pi] ⟶ alphabeta + Deltat * pi
  Symbol["Pi"] + Symbol["Sin"][x] + "a\"b" ⟶ Pi + Sin(x) + "a\"b"
  {α, \:03b1, Symbol["α"], Symbol["\[Alpha]"], xα1, Subscript[α, 1]} ⟶ [alpha, alpha, alpha, alpha, xalpha1, alpha_1]
  {ϕ, φ, ϵ, ς, Ω, Π, \[CapitalPi], π} ⟶ [phi, varphi, epsilon, varsigma, Omega, Pi, Pi, pi]
  ⅇ^(2ⅈ) + 30° ⟶ E^(2 * I) + 30 * Degree
  System${"`"}Sin[Global${"`"}x] + Global${"`"}N[t] + System${"`"}Pi ⟶ sin(x) + N(t) + pi
  Subscript[x, (k)] + 2e - 1 ⟶ index(x, k) + 2 * e - 1
  If[c, a, b] + Piecewise[{{x, x > 0}}] ⟶ if(c, a, b) + Piecewise([x, x > 0], [0, true])
  Limit[1/x, x -> Infinity] ⟶ Limit(1 / x, x, infinity)
  y /. x -> 1 ⟶ ReplaceAll(y, Rule(x, 1))
  #^2 & /@ v ⟶ Map(Function(Slot(1)^2), v)
  f[n_Integer] := n /; n > 0; ⟶ SetDelayed(f(Pattern(n, Blank(Integer))), Condition(n, n > 0))`,
);

refuses(
  "mathematica",
  String.raw`
  {1, 2‸) ⟶ "}"
  a ‸(* open ⟶ never closed
  x‸_1 ⟶ makes a pattern
  a != b ‸!= c ⟶ chain
  a‸--b ⟶ "--"
  Sin‸(x) ⟶ square brackets
  ‸\[Foo] ⟶ Expected a term
  1.0‸e-7 ⟶ 1.5*^-7
  1‸e5 ⟶ 1.5*^-7
  1.2‸.3 ⟶ an operator
  np.sin‸(x) ⟶ --notation python`,
);

writes(
  "mathematica",
  `
  -(-x) - -2 + log(x, 2) ⟶ -(-x) - (-2) + Log[2, x]
  (n!)! * 1e-3 * x_1 ⟶ (n!)!*1*^-3*Subscript[x, 1]
  [sqrt(pi), a_b_c] ⟶ {Sqrt[Pi], Symbol["a_b_c"]}`,
);

translates(
  "python",
  "mathematica",
  `
  Limit(y, x, 0, '-') + limit(y, x, 1, dir='+') ⟶ Limit[y, x -> 0, Direction -> "FromBelow"] + Limit[y, x -> 1, Direction -> "FromAbove"]
  Derivative(u(x, y), x, 2, y, y) + diff(f(x), x, 3) + Derivative(f(t)) ⟶ D[u[x, y], {x, 2}, y, y] + D[f[x], {x, 3}] + D[f[t], t]
  Integral(z, (y, 0, x), (x, 0, 1)) ⟶ Integrate[z, {x, 0, 1}, {y, 0, x}]
  summation(k, (k, 1, n)) + product(a, b) ⟶ Sum[k, {k, 1, n}] + product[a, b]
  besselj(0, x) + re(z) + LambertW(x, -1) + gamma + zoo ⟶ BesselJ[0, x] + Re[z] + ProductLog[-1, x] + gamma + ComplexInfinity
  2*Matrix([[a]])*Matrix([[b]])**2 ⟶ (2*{{a}}) . MatrixPower[{{b}}, 2]
  a[n + 1] + N(pi) ⟶ Subscript[a, n + 1] + N[Pi]`,
);

translates(
  "latex",
  "mathematica",
  String.raw`
  \limsup_{x \to -1^+} y ⟶ MaxLimit[y, x -> -1, Direction -> "FromAbove"]
  \frac{\partial^2}{\partial x^2} u(x, t) + \sin 30^\circ + \Pi ⟶ D[u[x, t], {x, 2}] + Sin[30*Degree] + \[CapitalPi]`,
);

translates(
  "mathematica",
  "mathematica",
  `
  Limit[y, x -> 0, Direction -> -1, Assumptions -> a > 0] ⟶ Limit[y, x -> 0, Direction -> -1, Assumptions -> a > 0]
  Sum[z, {x, 0, 1}, {y, 0, x}] ⟶ Sum[z, {x, 0, 1}, {y, 0, x}]`,
);

writes("mathematica", "asin(x) + pow(a, 2) + factorial(n) ⟶ ArcSin[x] + Power[a, 2] + Factorial[n]");

test.each([
  ["mu + μ", 1],
  ["pi + Pi", 1],
  ["μ + \\[Mu] + Pi + π + Π + x + Global`x", 0],
])("in %s, %d pairs of symbols become one", (text, count) => {
  const codes: string[] = [];
  load("a.wl", text, { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(Array(count).fill("name-collision"));
});
