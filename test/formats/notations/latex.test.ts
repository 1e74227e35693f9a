import { parse } from "../../../src/dag/text/reader";
import { writeFormula } from "../../../src/formats/notations/write-formula";
import { refusal } from "../../refusal";
import { load } from "../files";
import { reads, refuses, writes } from "./cases";

describe("numbers and products", () => {
  reads(
    "latex",
    String.raw`
    3xy - 2z ⟶ 3 * x * y - 2 * z
    -3a \cdot bc ⟶ -3 * a * b * c
    -3^2 + -x y ⟶ -3^2 + -x * y
    \frac34 + \tfrac\pi2 + {a \over b+1} ⟶ 3 / 4 + pi / 2 + a / (b + 1)
    -4\frac{2}{3}\pi ⟶ -(4 + 2 / 3) * pi
    4\frac{y}{3} + x^2\frac12 ⟶ 4 * (y / 3) + x^2 * (1 / 2)
    12,\!345 + 1{,}234.5 + 2\,000 + 3,000,500 ⟶ 12345 + 1234.5 + 2000 + 3000500
    1,10,100,1000 ⟶ [1, 10, 100, 1000]
    \gcd(429,143) ⟶ gcd(429, 143)
    0.1\overline{6} + .\overline{27} ⟶ 1 / 6 + 3 / 11
    2^33^2 + n2^n ⟶ 2^3 * 3^2 + n * 2^n
    5!=120 ⟶ 5! = 120
    n!! + (n!)! ⟶ factorial2(n) + n!!
    0110_2 ⟶ radix("0110", 2)
    45^\circ + 5\% + \$3 ⟶ degree(45) + percent(5) + dollars(3)
    AB/CD ⟶ A * B / (C * D)
    3\text{ cm}^2 \cdot 2\,\mathrm{kg}\,\mathrm{m} ⟶ 3 * cm^2 * 2 * kg * m
    7 \text{ square feet.} ⟶ 7 * "square feet"
    1 \cdot 2 \cdots n ⟶ 1 * 2 * dots * n
    α² ≤ π·r ⟶ alpha^2 <= pi * r`,
  );
  refuses(
    "latex",
    String.raw`
    1/2‸x ⟶ part of the divisor
    n/2‸(a+l) ⟶ part of the divisor
    x^1‸0 ⟶ only one digit
    \sqrt 2‸5 ⟶ only one digit
    x^‸-1 ⟶ raises only the sign
    x_‸max ⟶ lowers only one letter
    x‸2 ⟶ Expected an operator
    2 ‸3 ⟶ Expected an operator
    2‸\frac{3}{2} ⟶ mixed number or a product
    ‸12,345 ⟶ one number or several
    ‸3{,}14 ⟶ decimal comma
    1.5‸e-7 ⟶ power of ten
    0.333‸\ldots ⟶ These dots
    50‸% of x ⟶ \%
    x ‸!= y ⟶ \ne
    21^‸{\text{st}} ⟶ ordinal
    ‸speed = 3 ⟶ \mathit
    ‸{a+b}^2 ⟶ do not show
    a+b ‸\bmod n ⟶ modulus`,
  );
});

describe("names and functions", () => {
  reads(
    "latex",
    String.raw`
    x^2_1 + y_{\alpha} + v_{\max} + T_{\text{in}} ⟶ x_1^2 + y_alpha + v_max + T_in
    a_{n+1} + b_{i,j} + c[0] ⟶ index(a, n + 1) + index(b, i, j) + index(c, 0)
    \text{speed} = \mathit{top\_speed} ⟶ speed = top_speed
    \sin 3x \cos^2 y \tan 2(x+1) ⟶ sin(3 * x) * cos(y)^2 * tan(2 * (x + 1))
    \cosh^{-1} x + \sin^{-2} x + \operatorname{arcsinh} x ⟶ arcosh(x) + sin(x)^-2 + arsinh(x)
    \sin^{2}{\left(x \right)} y + \log{\left(x \right)}^{2} ⟶ sin(x)^2 * y + log(x)^2
    \log_23 + \ln|x| y + \log \log n! ⟶ log(3, 2) + ln(abs(x)) * y + log(log(n!))
    \cos x \sqrt{y} + \arctan 2\sqrt3 ⟶ cos(x) * sqrt(y) + arctan(2 * sqrt(3))
    sin(x) + LCM(a, b) + \mathop{\text{lcm}}[a, b] + \max\{a, b\} ⟶ sin(x) + lcm(a, b) + lcm(a, b) + max(a, b)
    g_1(x) + p(x + 1) + Q(x, y) + \Gamma(n) ⟶ g_1(x) + p * (x + 1) + Q(x, y) + Gamma(n)
    P(A|B) + P(X > 1) ⟶ P(mid(A, B)) + P(X > 1)
    f^{-1}(x) + f'(x) + y''(0) ⟶ apply(inverse(f), x) + apply(prime(f), x) + apply(prime(prime(y)), 0)
    f^{(3)}(x) + (f \circ g)(x) ⟶ apply(f^[3], x) + apply(circ(f, g), x)
    \mathrm{e}^{{\rm i}x} + \overline{z}_1 + z^* ⟶ e^(i * x) + index(bar(z), 1) + superscript(z, "*")
    \mathbf{a} \cdot (\mathbf{b} \times \vec c) ⟶ dot(mathbf(a), cross(mathbf(b), vec(c)))
    \cos \angle A'BC + \triangle XYZ ⟶ cos(angle(prime(A), B, C)) + triangle(X, Y, Z)`,
  );
  refuses(
    "latex",
    String.raw`
    \sin x ‸(1 + y) ⟶ part of the function's argument
    \sin(n+1)‸x ⟶ part of the function's argument
    \sin\pi‸/3 ⟶ part of the function's argument
    \log_2(x+1)‸^2 ⟶ part of the function's argument
    \sin\frac\pi3‸\sqrt3 ⟶ part of the function's argument
    x^‸{(i)} ⟶ exponent or an index
    F^‸{\mu\nu} ⟶ exponent or an index
    \sin k ‸d x ⟶ part of the function's argument
    mg‸(a - b) ⟶ argument or a factor
    \Delta ‸ABC ⟶ may be a triangle
    30^\circ ‸15' ⟶ such as its minutes
    5'‸6'' ⟶ such as its minutes
    x ‸\text{ squared} ⟶ no part of a formula
    \log_1‸0 x ⟶ only one digit
    ‸\ln^{-1} x ⟶ inverse or a reciprocal
    h^2‸(a+b) ⟶ argument or a factor
    2‸sinx ⟶ product of letters
    \mathrm{Tr} ‸A ⟶ words before this
    f ‸\circ g(x) ⟶ which function
    1 + ‸\foo ⟶ The command \foo`,
  );
});

describe("brackets and statements", () => {
  reads(
    "latex",
    String.raw`
    ||x| - 1| + |a||-b| + ||v|| ⟶ abs(abs(x) - 1) + abs(a) * abs(-b) + norm(v)
    (0, 1] \cup [2, 3] \cup (4, 5) ⟶ cup(cup(open_closed(0, 1), brackets(2, 3)), [4, 5])
    [ABC] + \{x\} + 2[x + 1] + [xy]^2 ⟶ brackets(A * B * C) + braces(x) + 2 * (x + 1) + (x * y)^2
    \{x \in S : x > 0\} \ne \{1, 2\} ⟶ set_of(element(x, S), x > 0) != set(1, 2)
    $$a < b \le c$$. ⟶ a < b and b <= c
    \[ x = \boxed{1, -2.} \] ⟶ x = [1, -2]
    a, b > 0 ⟶ [a, b] > 0
    x = 1 \quad -y = 2 ⟶ [x = 1, -y = 2]
    x = 1, \text{ or } x = \pm 2 \Rightarrow y \not= 0 ⟶ implies(x = 1 or x = pm(2), y != 0)
    a \equiv b = c \ (\text{mod } 5) ⟶ pmod(equiv(a, b) and b = c, 5)
    [x^2]_0^1 + \left[ y \right]^{b}_{a} + \left. z \right|_{t=0} ⟶ evaluated(x^2, 0, 1) + evaluated(y, a, b) + evaluated(z, t = 0)
    \frac{\Delta y_1^2}{\Delta \cdot x} + \Delta f(x) ⟶ Delta(y_1)^2 / (Delta * x) + Delta(f(x))
    (f + g)(x) - (f + g) \cdot (x + 1) ⟶ apply(f + g, x) - (f + g) * (x + 1)
    \cos t \, dt + \arg\max_x y ⟶ cos(t) * d * t + apply(index(argmax, x), y)
    e^{\mu \cdot \nu} ⟶ e^(mu * nu)
    a : b = 3:4:5 ⟶ ratio(a, b) = ratio(3, 4, 5)
    \begin{aligned} a &= b \\ &= c \\ &\quad + d \end{aligned} ⟶ a = b and b = c + d
    \begin{aligned} a &= b, \\[2pt] -c &= d & e &= 1 \end{aligned} ⟶ [a = b, -c = d, e = 1]
    \begin{vmatrix} a & b \\ c & d \\ \end{vmatrix} ⟶ det(Matrix([[a, b], [c, d]]))
    \begin{cases} x & \text{if } x > 0 \\ -x & \text{otherwise} \end{cases} ⟶ if(x > 0, x, -x)
    \left\{ \begin{array}{cl} 1, & x \le 0, \\ 2 & x > 0. \end{array} \right. ⟶ Piecewise([1, x <= 0], [2, x > 0])`,
  );
  refuses(
    "latex",
    String.raw`
    |2|x‸|-1| ⟶ which of these bars
    3|n‸ ⟶ the formula ends
    \left( a + b‸ ⟶ the formula ends
    \frac{1}‸ ⟶ an argument
    E = mc^2 \quad ‸(1) ⟶ not clear
    x = 1 ‸\text{ or } 2 ⟶ joins
    0 \le x, ‸y \le 1 ⟶ not clear
    x^2 ‸\text{ for all } x ⟶ no part of a formula
    f : A ‸\to B ⟶ signature
    \begin{pmatrix} 1 & 2 \\ ‸3 \end{pmatrix} ⟶ another length`,
  );
});

describe("calculus", () => {
  reads(
    "latex",
    String.raw`
    \sum_{k=1}^n 2k \cdot k + 1 ⟶ Sum(2 * k * k, [k, 1, n]) + 1
    \prod_{p} p + \sum_{cyc} a ⟶ Product(p, p) + Sum(a, cyc)
    \int_0^1\int_0^y x + 1 \,dx \,\mathrm{d}y ⟶ Integrate(Integrate(x + 1, [x, 0, y]), [y, 0, 1])
    \int \frac{x\,dx}{1+x^2} + \int dt \, \sin t ⟶ Integrate(x / (1 + x^2), x) + Integrate(sin(t), t)
    \frac{d^2y}{dx^2} + \frac{d}{dx} 2x + dy/dx ⟶ D(y, [x, 2]) + D(2 * x, x) + D(y, x)
    \frac{\partial^2 u}{\partial x \partial y} ⟶ PartialD(u, x, y)
    \frac{d+1}{d x} + \frac{d_1}{d_2} ⟶ (d + 1) / (d * x) + d_1 / d_2
    \lim_{x \to 0} \frac{\sin x}{x} = 1 ⟶ Limit(sin(x) / x, x, 0) = 1`,
  );
  refuses(
    "latex",
    String.raw`
    \sum a / ‸\sum b ⟶ inside the sum
    \sum_{k=1}^1‸0 k ⟶ only one digit
    \int x‸ ⟶ the integral's dx
    \int x\,dx\,‸dy ⟶ No integral is left
    ‸\frac{d^2y}{dx} ⟶ orders
    \frac{d}{dx}(x+1)‸(x+2) ⟶ how far`,
  );
});

describe("what SymPy prints", () => {
  reads(
    "latex",
    String.raw`
    u{\left(x + 1 \right)} + \theta_{1}^{2}{\left(t \right)} ⟶ u(x + 1) + theta_1(t)^2
    g^{3}{\left(x,y \right)} + \Gamma^{2}\left(x + 1\right) ⟶ g(x, y)^3 + Gamma(x + 1)^2
    \dot{x}{\left(t \right)} ⟶ apply(dot(x), t)
    a {\left(b + c\right)} + a{\left(b + c\right)}^{2} ⟶ a * (b + c) + a * (b + c)^2
    \frac{d}{d t} u{\left(t \right)} \frac{d}{d t} v{\left(t \right)} ⟶ D(u(t), t) * D(v(t), t)
    \operatorname{atan}_{2}{\left(y,x \right)} + {\left(x\right)}_{n} ⟶ arctan2(y, x) + index(x, n)
    p \vee \text{False} ⟶ p or false`,
  );

  test.each([
    ...String.raw`J_{0}\left(x\right) \theta(t) \vec{r}(t) y{(t)} O\left(x^{2}\right) \delta(x-1)`
      .split(" ")
      .map((text) => [text, "taken-for-product"]),
    [String.raw`m g \left(a - b\right)`, "taken-for-call"],
    [String.raw`- x \bmod 3`, "ambiguous-sign"],
    ...String.raw`y{\left(t\right)} \hat{f}(x) \frac{a}{b}(2) \sum_{n}(x) \zeta(s,a) a(x+1) f\left(x+1\right)`
      .split(" ")
      .map((text) => [text, ""]),
  ])("%s gets the warnings [%s]", (text, expected) => {
    const codes: string[] = [];
    load("a.txt", text, { notation: "latex", onWarning: ({ code }) => codes.push(code) });
    expect(codes.join()).toBe(expected);
  });
});

describe("physics", () => {
  reads(
    "latex",
    String.raw`
    \langle a | V | b \rangle + \left\langle 0 \middle| x^2 \middle| 1 \right\rangle ⟶ braket(a, V, b) + braket(0, x^2, 1)
    |\langle n', l \left| \hat{H} + V \right| n, l \rangle|^2 ⟶ abs(braket([prime(n), l], hat(H) + V, [n, l]))^2
    \langle \psi_1 \mid -A \mid \phi \rangle ⟶ braket(psi_1, -A, phi)
    \langle a | b \rangle + \langle |v|^2 \rangle ⟶ angle_brackets(mid(a, b)) + angle_brackets(abs(v)^2)
    \langle 2|x| + 1 \rangle ⟶ angle_brackets(2 * abs(x) + 1)
    \frac{\partial \mathbf{E}}{\partial t} \times \mathbf{B} ⟶ cross(PartialD(mathbf(E), t), mathbf(B))
    \vec{F} \cdot \frac{d^2 \vec{r}}{dt^2} ⟶ dot(vec(F), D(vec(r), [t, 2]))
    \vec{r} \times \sum_k \vec{F}_k ⟶ cross(vec(r), Sum(index(vec(F), k), k))
    \hat{n} \times q \vec{v} + \vec{v} \cdot \hat{n} ⟶ cross(hat(n), q * vec(v)) + dot(vec(v), hat(n))
    \hat{p} \cdot n q ⟶ hat(p) * n * q
    (1, 0, 0) \times \langle a, b, c \rangle ⟶ cross([1, 0, 0], angle_brackets(a, b, c))
    a \coloneq b ⟶ coloneqq(a, b)
    T_{\rm far\ side} + T_\text{far side} ⟶ index(T, "far side") + index(T, "far side")
    x_{\rm i j} + x^\mathrm{2n} + \frac{\rm 2a}{\rm 3b} + \varGamma ⟶ x_ij + x^(2 * n) + 2 * a / (3 * b) + Gamma`,
  );
  refuses(
    "latex",
    String.raw`
    \langle j ‸\| T \| k \rangle ⟶ part a bra from a ket
    \langle j ‸|| T || k \rangle ⟶ part a bra from a ket
    \langle k ‸|V| -k \rangle ⟶ part a bra from a ket
    H |a‸\rangle ⟶ Expected`,
  );
});

describe("writing", () => {
  writes(
    "latex",
    String.raw`
    (-b + sqrt(b^2 - 4 * a * c)) / (2 * a) ⟶ \frac{-b + \sqrt{b^{2} - 4 a c}}{2 a}
    2 * 3 + 2 * (1 / 2) + f * (x + 1) ⟶ 2 \cdot 3 + 2 \cdot \frac{1}{2} + f \cdot (x + 1)
    sin(theta)^2 * ln(1 / x) ⟶ \sin^{2}(\theta) \ln\left(\frac{1}{x}\right)
    speed * x_ij + 1.5e-7 ⟶ \mathit{speed} \cdot x_{ij} + 1.5 \cdot 10^{-7}
    0 < x and x <= 1 ⟶ 0 < x \le 1
    Integrate(x^2, [x, 0, 1]) ⟶ \int_{0}^{1} x^{2} \, dx`,
  );

  test.each(["{a: 1}", "`a b`", '"a\\nb"'])("%s cannot be held", (text) => {
    expect(refusal(() => writeFormula(parse(text), "latex")).code).toBe("cannot-hold");
  });
});

describe("a function named like a relation is none, unless it has two operands", () => {
  refuses(
    "latex",
    String.raw`
    ‸\lim_{\operatorname{to}(x)} x ⟶ lacks its x
    ‸\lim_{\operatorname{to}(x, y, z)} x ⟶ lacks its x
    a, ‸\operatorname{to}(x, y, z) ⟶ not clear`,
  );
});
