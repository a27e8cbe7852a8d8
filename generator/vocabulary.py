"""The words that keys and figures use for a verdict."""

from ..solver.model import FixedPoint, Regime, Stability

_STABILITY_WORDS = {"asymptotically_stable": "asymptotically stable", "stable": "neutrally stable"}


def stability_words(stability: Stability) -> str:
    return _STABILITY_WORDS.get(stability, stability)


def short_verdict(verdict: FixedPoint | Regime) -> str:
    """The type where there is one, since most types imply a stability."""
    return verdict.type.replace("_", " ") if verdict.type else stability_words(verdict.stability)


def full_verdict(verdict: FixedPoint | Regime) -> str:
    stability = stability_words(verdict.stability)
    if verdict.type is None:
        return stability
    if verdict.type == "depends":
        return f"{stability}, of a type that depends on the parameters"
    if verdict.type.startswith("unstable"):
        return short_verdict(verdict)
    return f"{short_verdict(verdict)}, {'stability ' * (stability == 'undecided')}{stability}"
