// The one table of names. It makes a formula give the same term in MathJSON, Mathematica, Python and LaTeX.
import { call } from "../../dag/build";
import type { Term } from "../../dag/term";

// A row has a term's head, the number of its operands, and then its names. Of several names, the first is written.
// "." stands for none. A symbol has 0 operands, and "any" is any number. An operator with "2+" nests to the left.
// A Python name with "np." in front has its meaning only after a module: a bare `add` may well be the user's own.
const TABLE = `
  head       takes MathJSON         Mathematica  Python                               LaTeX
  +          2+    Add              Plus         Add,np.add                           .
  -          2     Subtract         Subtract     np.subtract                          .
  -          1     Negate           Minus        np.negative                          .
  *          2+    Multiply         Times        Mul,np.multiply                      .
  /          2     Divide,Rational  Divide,Rational Rational,Fraction,np.divide,np.true_divide .
  ^          2     Power            Power        Pow,pow,np.power                     .
  %          2     Mod              Mod          Mod,np.mod                           .
  !          1     Factorial        Factorial    factorial                            .
  =          2     Equal            Equal        Eq,Equality,np.equal                 .
  !=         2     NotEqual         Unequal      Ne,Unequality,np.not_equal           .
  <          2     Less             Less         Lt,StrictLessThan,np.less            .
  <=         2     LessEqual        LessEqual    Le,LessThan,np.less_equal            .
  >          2     Greater          Greater      Gt,StrictGreaterThan,np.greater      .
  >=         2     GreaterEqual     GreaterEqual Ge,GreaterThan,np.greater_equal      .
  and        2+    And              And          And,np.logical_and                   .
  or         2+    Or               Or           Or,np.logical_or                     .
  not        1     Not              Not          Not,np.logical_not                   .
  implies    2     .                Implies      Implies                              .
  if         3     .                If           np.where                             .
  element    2     .                Element      Contains                             .
  apply      any   Apply            .            .                                    .
  sqrt       1     Sqrt             Sqrt         sqrt                                 sqrt
  root       2     Root             Surd         root,real_root                       .
  exp        1     Exp              Exp          exp                                  exp
  ln         1     Ln               Log          log,ln                               ln
  log        2     Log              .            log                                  log
  abs        1     Abs              Abs          Abs,abs,fabs,np.absolute             .
  sign       1     Sign             Sign         sign                                 sgn,sign
  floor      1     Floor            Floor        floor                                .
  ceil       1     Ceil             Ceiling      ceiling,ceil                         .
  round      1     Round            Round        round                                .
  min        any   Min              Min          Min,min,np.minimum                   min
  max        any   Max              Max          Max,max,np.maximum                   max
  erf        1     Erf              Erf          erf                                  erf
  erfc       1     Erfc             Erfc         erfc                                 erfc
  binomial   2     .                Binomial     binomial,np.comb,np.binom            .
  factorial2 1     .                Factorial2   factorial2                           .
  gcd        any   .                GCD          gcd                                  gcd,GCD
  lcm        any   .                LCM          lcm                                  lcm,LCM
  det        1     .                Det          det                                  det
  dot        2     .                Dot          dot                                  .
  cross      2     .                Cross        cross                                .
  transpose  1     .                Transpose    transpose                            .
  Integrate  any   .                Integrate    Integral,integrate                   .
  D          any   .                D            Derivative                           .
  sin        1     Sin              Sin          sin                                  sin
  cos        1     Cos              Cos          cos                                  cos
  tan        1     Tan              Tan          tan                                  tan,tg
  cot        1     Cot              Cot          cot                                  cot,ctg
  sec        1     Sec              Sec          sec                                  sec
  csc        1     Csc              Csc          csc                                  csc,cosec
  sinh       1     Sinh             Sinh         sinh                                 sinh
  cosh       1     Cosh             Cosh         cosh                                 cosh
  tanh       1     Tanh             Tanh         tanh                                 tanh
  coth       1     Coth             Coth         coth                                 coth
  sech       1     Sech             Sech         sech                                 sech
  csch       1     Csch             Csch         csch                                 csch
  arcsin     1     Arcsin           ArcSin       asin,arcsin                          arcsin,asin
  arccos     1     Arccos           ArcCos       acos,arccos                          arccos,acos
  arctan     1     Arctan           ArcTan       atan,arctan                          arctan,atan,arctg
  arctan2    2     Arctan2          .            atan2,arctan2                        arctan2,atan2
  arccot     1     Arccot           ArcCot       acot,arccot                          arccot,acot
  arcsec     1     Arcsec           ArcSec       asec,arcsec                          arcsec,asec
  arccsc     1     Arccsc           ArcCsc       acsc,arccsc                          arccsc,acsc
  arsinh     1     Arsinh           ArcSinh      asinh,arcsinh                        arsinh,arcsinh,asinh
  arcosh     1     Arcosh           ArcCosh      acosh,arccosh                        arcosh,arccosh,acosh
  artanh     1     Artanh           ArcTanh      atanh,arctanh                        artanh,arctanh,atanh
  arcoth     1     Arcoth           ArcCoth      acoth,arccoth                        arcoth,arccoth,acoth
  arsech     1     Arsech           ArcSech      asech,arcsech                        arsech,arcsech,asech
  arcsch     1     Arcsch           ArcCsch      acsch,arccsch                        arcsch,arccsch,acsch
  pi         0     Pi               Pi,π         pi                                   .
  infinity   0     .                Infinity,∞   oo,inf,np.Inf,np.infty,np.Infinity   .
  true       0     True             True         True                                 .
  false      0     False            False        False                                .
  null       0     .                Null         None                                 .`;

type Column = "MathJSON" | "Mathematica" | "Python" | "LaTeX";

/** A name of a notation, with the head that it stands for. */
export interface Name {
  readonly name: string;
  readonly head: string;
  readonly takes: string;
}

/** The names in one column of the table, in its order. */
export function namesIn(column: Column): Name[] {
  const [titles, ...rows] = TABLE.trim()
    .split("\n")
    .map((row) => row.trim().split(/ +/));
  const index = titles.indexOf(column);
  return rows.flatMap((cells) =>
    cells[index] === "." ? [] : cells[index].split(",").map((name) => ({ name, head: cells[0], takes: cells[1] })),
  );
}

/** Translates the names of one notation. A name is translated only with the right number of operands. */
class Vocabulary {
  private tables: Record<"name" | "head", Map<string, Name[]>> | undefined;

  constructor(private readonly column: Column) {}

  /** Whether `name` is a well-known function, whatever its operands. */
  isFunction(name: string): boolean {
    return this.rows("name", name)?.some(({ takes }) => takes !== "0") ?? false;
  }

  /** The head for `name` with that many operands. With none, it is a symbol's name. */
  headOf(name: string, operands: number): string | undefined {
    return this.find("name", name, operands)?.head;
  }

  /** The inverse of `headOf`. */
  nameOf(head: string, operands: number): string | undefined {
    return this.find("head", head, operands)?.name;
  }

  /** The call of the function that the notation calls `name`. */
  call(name: string, operands: Term[]): Term {
    if (operands.length === 1 && this.rows("name", name)?.[0].takes === "2+") return operands[0];
    const row = operands.length > 0 ? this.find("name", name, operands.length) : undefined;
    if (row?.takes === "2+") return operands.reduce((left, right) => call(row.head, [left, right]));
    return call(row?.head ?? name, operands);
  }

  private find(by: "name" | "head", key: string, operands: number): Name | undefined {
    return this.rows(by, key)?.find(({ takes }) =>
      takes === "any" ? operands > 0 : takes === "2+" ? operands >= 2 : Number(takes) === operands,
    );
  }

  /** The table is indexed on first use, so that a program without formulas does not pay for it. */
  private rows(by: "name" | "head", key: string): Name[] | undefined {
    if (!this.tables) {
      this.tables = { name: new Map(), head: new Map() };
      for (const row of namesIn(this.column)) {
        for (const field of ["name", "head"] as const) {
          this.tables[field].set(row[field], [...(this.tables[field].get(row[field]) ?? []), row]);
        }
      }
    }
    return this.tables[by].get(key);
  }
}

export const MATHEMATICA_NAMES = new Vocabulary("Mathematica");
export const PYTHON_NAMES = new Vocabulary("Python");
export const LATEX_NAMES = new Vocabulary("LaTeX");
