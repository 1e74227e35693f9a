// The functions and constants that SymPy and Mathematica both have, and that a term calls by the name it was read with.
// Only the writers translate them. The two take the same operands, in the same order.

// An entry has SymPy's names, the number of operands, and Mathematica's names. Of several, the first is written.
const TABLE = `
  gamma/1/Gamma  uppergamma/2/Gamma  loggamma/1/LogGamma  digamma/1/PolyGamma  polygamma/2/PolyGamma  beta/2/Beta
  zeta/1/Zeta  zeta/2/HurwitzZeta,Zeta  polylog/2/PolyLog  lerchphi/3/LerchPhi  LambertW/1/ProductLog
  erfi/1/Erfi  erfinv/1/InverseErf  erfcinv/1/InverseErfc  erf2/2/Erf  fresnels/1/FresnelS  fresnelc/1/FresnelC
  Ei/1/ExpIntegralEi  expint/2/ExpIntegralE  li/1/LogIntegral
  Si/1/SinIntegral  Ci/1/CosIntegral  Shi/1/SinhIntegral  Chi/1/CoshIntegral
  besselj/2/BesselJ  bessely/2/BesselY  besseli/2/BesselI  besselk/2/BesselK  hankel1/2/HankelH1  hankel2/2/HankelH2
  jn/2/SphericalBesselJ  yn/2/SphericalBesselY
  airyai/1/AiryAi  airybi/1/AiryBi  airyaiprime/1/AiryAiPrime  airybiprime/1/AiryBiPrime
  elliptic_k/1/EllipticK  elliptic_f/2/EllipticF  elliptic_e/1/EllipticE  elliptic_e/2/EllipticE
  elliptic_pi/2/EllipticPi  elliptic_pi/3/EllipticPi  hyper/3/HypergeometricPFQ  meijerg/3/MeijerG  appellf1/6/AppellF1
  legendre/2/LegendreP  assoc_legendre/3/LegendreP  chebyshevt/2/ChebyshevT  chebyshevu/2/ChebyshevU  hermite/2/HermiteH
  laguerre/2/LaguerreL  assoc_laguerre/3/LaguerreL  gegenbauer/3/GegenbauerC  jacobi/4/JacobiP
  re/1/Re  im/1/Im  arg/1/Arg  conjugate/1/Conjugate  sinc/1/Sinc  Heaviside/1/HeavisideTheta
  RisingFactorial,rf/2/Pochhammer  FallingFactorial,ff/2/FactorialPower  subfactorial/1/Subfactorial
  fibonacci/1/Fibonacci  lucas/1/LucasL  harmonic/1/HarmonicNumber  harmonic/2/HarmonicNumber  catalan/1/CatalanNumber
  bell/1/BellB  totient/1/EulerPhi  primepi/1/PrimePi  Trace,trace/1/Tr  Lambda/2/Function
  zoo/0/ComplexInfinity  nan/0/Indeterminate`;

/** By a name of the other system, and then by the number of operands. */
let names: Record<"SymPy" | "Mathematica", Map<string, string[]>> | undefined;

/** The name in `system` for what the other one calls `name`. A constant has no operands. */
export function translated(name: string, operands: number, system: "SymPy" | "Mathematica"): string | undefined {
  if (!names) {
    names = { SymPy: new Map(), Mathematica: new Map() };
    for (const entry of TABLE.trim().split(/\s+/)) {
      const [inSymPy, [count], inMathematica] = entry.split("/").map((cell) => cell.split(","));
      const add = (table: Map<string, string[]>, from: string[], to: string): void =>
        from.forEach((each) => table.set(each, Object.assign(table.get(each) ?? [], { [count]: to })));
      add(names.SymPy, inMathematica, inSymPy[0]);
      add(names.Mathematica, inSymPy, inMathematica[0]);
    }
  }
  return names[system].get(name)?.[operands];
}
