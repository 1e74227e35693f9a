import { reads, refuses, writes } from "./cases";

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
