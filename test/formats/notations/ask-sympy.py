"""Answers sympy.test.ts: reads a request as JSON from standard input, and writes what SymPy makes of each text."""
import builtins
import json
import keyword
import sys

import sympy

request = json.load(sys.stdin)
point = {sympy.Symbol(name): sympy.Rational(value) for name, value in request["point"].items()}
point.update({sympy.Symbol(name): value for name, value in request["truths"].items()})
exports = {}
exec("from sympy import *", exports)
# What a program would declare. A name that SymPy has taken is left to the text.
declared = {symbol.name: symbol for symbol in [*point, *sympy.symbols("j k xi")]}
program = {**declared, **exports, "f": sympy.Function("f"), "u": sympy.Function("u")}
t = sympy.Dummy()
FUNCTIONS = {"f": t**3, "u": t + 2, "N": 2 * t, "I": 3 * t, "beta": 5 * t}


def value_of(formula):
    formula = sympy.sympify(formula)
    for name, body in FUNCTIONS.items():
        formula = formula.replace(sympy.Function(name), sympy.Lambda(t, body))
    formula = formula.replace(sympy.Indexed, lambda base, index: index**2)
    value = formula.doit().subs(point)
    if isinstance(value, sympy.NDimArray):
        value = sum(value)
    return float(bool(value)) if value in (sympy.true, sympy.false) else float(value)


def attempt(work):
    try:
        return work()
    except Exception as error:
        return {"error": repr(error)}


def answer(text):
    formula = attempt(lambda: sympy.sympify(text))
    source = attempt(lambda: sympy.sympify(eval(text, dict(program))))
    if isinstance(formula, dict) or isinstance(source, dict):
        return {"values": [str(formula), str(source)]}
    printers = {"python": str, "latex": sympy.latex, "mathematica": sympy.mathematica_code}
    return {
        "values": [attempt(lambda: value_of(each)) for each in ([formula] if formula == source else [formula, source])],
        "hasFloat": source.has(sympy.Float),
        "printed": {notation: attempt(lambda: show(formula)) for notation, show in printers.items()},
    }


def is_taken(name):
    return attempt(lambda: sympy.parse_expr(name, global_dict=namespace) == sympy.Symbol(name)) is not True


# This is the namespace that sympify builds anew for each text.
namespace = {**exports, **{name: value for name, value in vars(builtins).items() if type(value) is type(len)}}
names = [name for name in namespace if not keyword.iskeyword(name)]
json.dump({"answers": [answer(text) for text in request["texts"]], "taken": [name for name in names if is_taken(name)]}, sys.stdout)
