"""Systems for the solver's tests, written for sympy so that they do not depend on the grader's reader."""

from sympy import Rational, sympify

from nullcline.solver import System, solve
from nullcline.solver.model import parameter, variable

VARIABLES = ("x", "y")
PARAMETERS = ("a", "b", "c", "d", "h", "k", "m", "r", "K", "R", "delta", "sigma")
NAMES = {name: variable(name) for name in VARIABLES} | {name: parameter(name) for name in PARAMETERS}


def read(text, names=NAMES):
    return sympify(text, locals=dict(names), rational=True)


def system(text, time="continuous", variables=VARIABLES):
    """From right-hand sides separated by semicolons. Every other name is a parameter."""
    names = NAMES | {name: variable(name) for name in variables}
    rhs = tuple(read(part, names) for part in text.split(";"))
    used = {symbol for expr in rhs for symbol in expr.free_symbols if symbol.is_positive}
    parameters = tuple(NAMES[name] for name in PARAMETERS if NAMES[name] in used)
    return System(tuple(names[name] for name in variables[: len(rhs)]), rhs, time, parameters)


def analyze(text, time="continuous", region="all"):
    return solve(system(text, time), region=region)


def vector(text):
    return tuple(read(f"[{text}]"))


def point_at(analysis, text):
    wanted = vector(text)
    (found,) = (
        fixed
        for fixed in analysis.fixed_points
        if all((ours - theirs).equals(0) for ours, theirs in zip(fixed.point, wanted, strict=True))
    )
    return found


def agree(ours, theirs):
    """Whether two lists of numbers match to 20 digits, as printed and read back."""
    pairs = zip(ours, theirs, strict=True)
    return all(abs(sympify(str(a)).n(30) - sympify(str(b)).n(30)) < Rational(1, 10**20) for a, b in pairs)
