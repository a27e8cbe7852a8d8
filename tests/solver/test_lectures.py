"""The worked systems that must always come out right."""

import json

import pytest

from nullcline.solver import solve
from support import DATA
from support.systems import agree, system

CASES = [json.loads(line) for line in (DATA / "lectures.jsonl").read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_lecture(case):
    analysis = solve(system(";".join(case["equations"]), case["time"], case["variables"]), region="all")
    assert not analysis.non_isolated
    assert len(analysis.fixed_points) == len(case["equilibria"])
    for wanted in case["equilibria"]:
        (found,) = (fixed for fixed in analysis.fixed_points if agree(fixed.point, wanted["point"]))
        assert any(agree(found.eigenvalues[::step], wanted["eigenvalues"]) for step in (1, -1))
        assert (found.type, found.stability) == (wanted["type"], wanted["stability"])
