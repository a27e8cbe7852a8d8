"""What the verdicts mean for the populations. Each claim is about starts near a fixed point."""

from __future__ import annotations

from sympy import Eq, S, false, true

from ....solver import FixedPoint
from ....solver.exact import sign
from ..blocks import listing
from .writer import Writer


def _names(writer: Writer) -> list[str]:
    story = writer.exercise.story
    if story and story.populations:
        return [f"the number of {kind}" for kind in story.populations]
    return [f"${name}$" for name in writer.symbols.variables]


def _settling(writer: Writer, fixed: FixedPoint) -> str:
    if all(entry is S.Zero for entry in fixed.point):
        return "both populations die away" if writer.symbols.is_planar else "the population dies away"
    fates = [
        f"{name} {'tends to zero' if entry is S.Zero else f'settles at ${writer.symbols(entry)}$'}"
        for name, entry in zip(_names(writer), fixed.point, strict=True)
    ]
    text = listing(fates)
    if fixed.type == "stable_spiral":
        text += ", through oscillations that die down"
    elif writer.symbols.is_map and not writer.symbols.is_planar and fixed.eigenvalues[0].is_negative:
        text += ", overshooting and undershooting by turns"
    if writer.symbols.is_planar and all(entry.is_positive for entry in fixed.point):
        text += ": the two coexist"
    return text


def _invaders(writer: Writer, fixed: FixedPoint) -> list[str]:
    """The absent populations that grow when rare."""
    return [
        name
        for index, (name, variable) in enumerate(zip(_names(writer), writer.system.variables, strict=True))
        if fixed.point[index] is S.Zero
        and variable in writer.rates[index].factors
        and sign(fixed.jacobian[index][index] - int(writer.symbols.is_map)) == 1
    ]


def _unstable(writer: Writer, fixed: FixedPoint) -> str:
    if invaders := _invaders(writer, fixed):
        grow = "grows when it is" if len(invaders) == 1 else "grow when they are"
        return f"{listing(invaders)} {grow} small, so this state does not last"
    if fixed.type == "unstable_spiral":
        return "the populations oscillate, and small oscillations grow"
    if not writer.symbols.is_planar and not writer.symbols.is_map:
        return f"{_names(writer)[0]} falls if it is a little lower and rises if it is a little higher: this is a threshold"
    return "a small disturbance can grow, so this state does not last"


def _near(writer: Writer, fixed: FixedPoint) -> str:
    if fixed.stability == "asymptotically_stable":
        return _settling(writer, fixed)
    if fixed.stability == "unstable":
        return _unstable(writer, fixed)
    if fixed.stability == "stable" and fixed.type == "center" and not writer.symbols.is_map:
        return "the populations rise and fall for ever, in a cycle whose size is set by the start"
    if fixed.stability == "depends" and fixed.stable_when not in (None, true, false):
        return f"{_settling(writer, fixed)}, provided that ${writer.symbols(fixed.stable_when)}$"
    if fixed.stability == "depends" and fixed.stable_when is false:
        cases = {regime.stability for regime in fixed.regimes if not regime.condition.has(Eq)}
        if cases == {"unstable"}:
            return f"except in the borderline cases, {_unstable(writer, fixed)}"
    return {
        "stable": "a small disturbance stays small, but need not die away",
        "semistable": "the state is approached from one side, but a small push to the other side grows",
        "depends": "what happens depends on the parameters",
    }.get(fixed.stability, "this analysis does not say what happens")


def _without_fixed_points(writer: Writer) -> str:
    (rate, *others), system = writer.rates, writer.system
    if not (
        others or rate.has_poles or system.parameters or writer.analysis.outside or writer.symbols.is_map
    ):
        at_zero = system.rhs[0].xreplace({system.variables[0]: S.Zero})
        if system.rhs[0].is_polynomial() and (direction := sign(at_zero)):
            keeps, moves = ("positive", "rises") if direction > 0 else ("negative", "falls")
            return f"The rate is never zero, so it is always {keeps}: {_names(writer)[0]} {moves} from any start."
    return "With no fixed point to go to, the state cannot come to rest in the region."


def explain(writer: Writer) -> None:
    fixed_points = writer.analysis.fixed_points
    possible = [fixed for fixed in fixed_points if not any(entry.is_negative for entry in fixed.point)]
    writer.begin("What it means")
    if possible:
        writer.bullets(
            f"Near ${writer.symbols.point(fixed.point)}$, {_near(writer, fixed)}." for fixed in possible
        )
    notes = []
    if (
        sum(fixed.stability == "asymptotically_stable" and fixed.exists_when is true for fixed in possible)
        > 1
    ):
        notes.append("More than one state is stable, so the outcome depends on the start.")
    if len(possible) < len(fixed_points):
        notes.append("A fixed point with a negative coordinate describes no population.")
    if writer.analysis.curves:
        notes.append("A state that starts at any of the fixed points that are not isolated stays there.")
    elif not fixed_points:
        notes.append(_without_fixed_points(writer))
    if notes:
        writer.say(*notes)
