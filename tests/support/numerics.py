"""Floating-point answers, independent of the solver, for its verdicts to be checked against."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import root
from sympy import Matrix, lambdify


def rule(system):
    function = lambdify(system.variables, list(system.rhs), "numpy")
    return lambda state: np.array(function(*state), dtype=float)


def floats(values):
    return np.array([float(value.n(30)) for value in values])


def numeric_jacobian(system, point):
    matrix = Matrix(system.rhs).jacobian(system.variables)
    return np.array(lambdify(system.variables, matrix, "numpy")(*point), dtype=float)


def path(system, start, duration, escape=1e6, center=0):
    """The states visited, ending early on getting as far as `escape` from the center."""
    step = rule(system)
    if system.time == "discrete":
        states = [np.array(start, dtype=float)]
        while len(states) <= duration and np.linalg.norm(states[-1] - center) < escape:
            states.append(step(states[-1]))
        return np.array(states)

    def escaped(_, state):
        return np.linalg.norm(state - center) - escape

    escaped.terminal = True
    options = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-13, "events": escaped}
    return solve_ivp(lambda _, state: step(state), (0, duration), np.array(start), **options).y.T


def distance_ratios(system, point, radius, duration):
    """For starts all around a point, the final distance over the first. Escapes are cut off at 30."""
    angles = np.arange(8) * np.pi / 4
    directions = [[1.0], [-1.0]] if len(point) == 1 else np.column_stack([np.cos(angles), np.sin(angles)])
    ends = [
        path(system, point + radius * np.array(direction), duration, 30 * radius, point)[-1]
        for direction in directions
    ]
    return np.array([np.linalg.norm(end - point) / radius for end in ends])


def newton_points(system, generator, tries=60):
    """Simple fixed points that Newton's method finds from scattered starts."""
    step = rule(system)
    rate = step if system.time == "continuous" else lambda state: step(state) - state
    found = []
    with np.errstate(all="ignore"):
        for _ in range(tries):
            result = root(rate, [generator.uniform(-6, 6) for _ in system.variables], tol=1e-13)
            if np.abs(result.fun).max() < 1e-12 and np.abs(result.x).max() < 20:
                nearby = [rate(result.x + 1e-6 * axis) / 1e-6 for axis in np.eye(len(result.x))]
                if 1e-2 < abs(np.linalg.det(nearby)) < 1e7:
                    found.append(result.x)
    return found
