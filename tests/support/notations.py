"""Prints right answers as students and programs would, independently of the product's own printer."""

import sympy
from hypothesis import strategies as st
from sympy.printing.mathematica import mathematica_code
from sympy.printing.octave import octave_code

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _calculator(expr):
    return str(expr).replace("**", "^").replace("I", "i")


def _handwritten(expr):
    return _calculator(expr).replace("*", " ")


def _unicode(expr):
    text = _calculator(expr).replace("sqrt", "√").replace("-", "−").replace("*", "·")
    return text.replace("^2", "2".translate(_RAISED))


def _maxima(expr):
    return str(expr).replace("**", "^").replace("I", "%i")


NOTATIONS = [str, _calculator, _handwritten, _unicode, _maxima, sympy.latex, mathematica_code, octave_code]
FORMS = [lambda expr: expr, sympy.expand, sympy.factor, sympy.together]
POINTS = ["({}, {})", "[{}; {}]", "<{}, {}>", "{{{}, {}}}", r"\left({}, {}\right)", "（{}，{}）"]
JOINTS = [", ", " and ", "; ", "\n", " or "]
MATRICES = [
    "[[{}, {}], [{}, {}]]",
    "[{}, {}; {}, {}]",
    "J = ({}, {}; {}, {})",
    "{{{{{}, {}}}, {{{}, {}}}}}",
    "Matrix([[{}, {}], [{}, {}]])",
    r"\begin{{pmatrix}} {} & {} \\ {} & {} \end{{pmatrix}}",
    "[{}, {}]\n[{}, {}]",
]
PAIRS = ["{}, {}", "λ₁ = {}, λ₂ = {}", "[{}, {}]", "{} and {}", "lambda_1 = {}\nlambda_2 = {}", "{}; {}"]
TYPES = {
    "saddle": ["saddle", "Saddle point, unstable", "an unstable saddle"],
    "center": ["center", "centre, neutrally stable"],
    "stable_node": ["stable node", "nodal sink", "node, asymptotically stable"],
    "unstable_node": ["unstable node", "nodal source", "repelling node"],
    "stable_spiral": ["stable spiral", "spiral sink", "attracting focus"],
    "unstable_spiral": ["unstable spiral", "spiral source", "repelling focus"],
}
STABILITIES = {
    "asymptotically_stable": ["stable", "attracting", "a sink"],
    "unstable": ["unstable", "not stable", "repeller"],
    "semistable": ["semi-stable", "half stable"],
    "stable": ["stable"],
    "undecided": ["inconclusive"],
}


class Typist:
    def __init__(self, draw):
        self.draw = draw
        self.notation = self.pick(NOTATIONS)

    def pick(self, choices):
        return self.draw(st.sampled_from(choices))

    def value(self, expr):
        return self.notation(self.pick(FORMS)(expr))

    def shaped(self, frames, exprs):
        values = [self.value(expr) for expr in exprs]
        return values[0] if len(values) == 1 else self.pick(frames).format(*values)

    def point(self, point):
        return self.shaped(POINTS, point)

    def points(self, points):
        return self.pick(JOINTS).join(map(self.point, self.draw(st.permutations(points)))) or "none"

    def matrix(self, matrix):
        return self.shaped(MATRICES, [entry for row in matrix for entry in row])

    def eigenvalues(self, values):
        return self.shaped(PAIRS, self.draw(st.permutations(values)))

    def verdict(self, fixed):
        words = self.pick(STABILITIES[fixed.stability])
        if fixed.type is None:
            return words
        return self.pick(TYPES.get(fixed.type) or [f"{fixed.type.replace('_', ' ')}, {words}"])

    def answer(self, analysis):
        return {
            "fixed_points": self.points([fixed.point for fixed in analysis.fixed_points]),
            "jacobian": self.matrix(analysis.jacobian),
            "points": [
                {
                    "at": self.point(fixed.point),
                    "local_jacobian": self.matrix(fixed.jacobian),
                    "eigenvalues": self.eigenvalues(fixed.eigenvalues),
                    "verdict": self.verdict(fixed),
                }
                for fixed in self.draw(st.permutations(analysis.fixed_points))
            ],
        }

    def sheet(self, answer):
        lines = [
            f"{self.pick(['Fixed points:', 'Equilibria =', '**Steady states**:'])} {answer['fixed_points']}"
        ]
        lines.append(f"{self.pick(['Jacobian:', 'The Jacobian is'])} {answer['jacobian']}")
        joint = self.pick(["\n", "\n  ", "\n- ", "; "])
        for point in answer["points"]:
            work = [
                f"Jacobian: {point['local_jacobian']}",
                f"eigenvalues: {point['eigenvalues']}",
                point["verdict"],
            ]
            heading = f"{self.pick(['At', '@', 'For the point'])} {point['at']}:"
            lines.append(heading + joint.strip(";") + joint.join(work))
        return self.pick(["\n", "\r\n", "\n\n"]).join(lines)
