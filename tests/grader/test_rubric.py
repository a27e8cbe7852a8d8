import pytest

from nullcline.grader import Rubric, grade
from nullcline.solver import NullclineError
from support.marking import exercise, mark, statuses

SLIPPED = {"points": [{"at": "(7,5)", "local_jacobian": "[[0,-14],[56,0]]", "eigenvalues": "±28i"}]}


def test_parts_weigh_the_same_unless_told_otherwise():
    asked, answer = exercise("foxes", "fixed_points", "jacobian", "verdict"), {"fixed_points": "(0,0), (7,5)"}
    assert grade(asked, answer).score == pytest.approx(1 / 3)
    assert grade(asked, answer, rubric=Rubric(weights={"fixed_points": 6})).score == 0.75
    assert grade(asked, answer, rubric=Rubric(weights={"jacobian": 0, "verdict": 0})).score == 1


def test_a_part_at_each_point_shares_its_weight():
    result = grade(exercise("foxes", "jacobian", "verdict"), "At (0,0): saddle")
    assert [part.weight for part in result.parts] == [0.5, 0.25, 0.25]
    assert result.score == 0.25


@pytest.mark.parametrize("credit", [0, 0.5, 1])
def test_follow_through_earns_the_credit_that_is_set(credit):
    result = grade(exercise("foxes"), SLIPPED, rubric=Rubric(follow_through=credit))
    [followed] = [part for part in result.parts if part.part == "eigenvalues" and part.at]
    assert (followed.status, followed.score) == ("follow_through", credit)


def test_a_right_part_is_not_cut_by_the_follow_through_credit():
    answer = {"points": [{**SLIPPED["points"][0], "eigenvalues": "±i√210"}]}
    assert (
        statuses(grade(exercise("foxes"), answer, rubric=Rubric(follow_through=0)))["eigenvalues 7,5"]
        == "correct"
    )


@pytest.mark.parametrize(
    ("typed", "rubric", "score", "diagnoses"),
    [
        ("±14.49i", Rubric(), 1, ()),
        ("±14.49i", Rubric(exact=True), 0.5, ("not_exact",)),
        ("±i√210 ≈ ±14.49i", Rubric(exact=True), 1, ()),
        ("±14.5i", Rubric(digits=5), 0.5, ("too_few_digits",)),
        ("±14.491i", Rubric(digits=5), 1, ()),
        ("±14i", Rubric(), 0.5, ("too_few_digits",)),
        ("±14i", Rubric(digits=2), 1, ()),
        ("±10i", Rubric(digits=1), 1, ()),
        ("±15.5i", Rubric(digits=2), 0, ()),
    ],
)
def test_rounding(typed, rubric, score, diagnoses):
    part = mark("foxes", "eigenvalues", typed, "(7,5)", rubric=rubric)
    assert (part.score, part.diagnoses) == (score, diagnoses)


def test_a_decimal_equal_to_the_value_is_exact():
    assert mark("victims", "fixed_points", "(0,0), (0.4, 0.6)", rubric=Rubric(exact=True)).status == "correct"


@pytest.mark.parametrize(
    ("typed", "both", "stability_only"),
    [("unstable", 0.5, 1), ("saddle", 1, 1), ("unstable node", 0.5, 1), ("stable", 0, 0), ("node", 0, 0)],
)
def test_a_course_may_ask_for_the_stability_alone(typed, both, stability_only):
    assert mark("foxes", "verdict", typed, "(0,0)").score == both
    assert (
        mark("foxes", "verdict", typed, "(0,0)", rubric=Rubric(verdict="stability")).score == stability_only
    )


def test_a_rubric_survives_json():
    rubric = Rubric(weights={"verdict": 2}, follow_through=0.5, exact=True, digits=4, verdict="stability")
    assert Rubric.from_json(rubric.to_json()) == rubric


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"digit": 3}, "Did you mean 'digits'"),
        ({"digits": 0}, "from 1 to 15"),
        ({"digits": True}, "whole number"),
        ({"exact": "yes"}, "true or false"),
        ({"follow_through": 50}, "from 0 to 1"),
        ({"verdict": "stable"}, "Did you mean 'stability'"),
        ({"weights": [1]}, "must map"),
        ({"weights": {"eigenvalue": 1}}, "Did you mean 'eigenvalues'"),
        ({"weights": {"verdict": -1}}, "0 or more"),
        ({"weights": {"verdict": float("nan")}}, "0 or more"),
    ],
)
def test_a_bad_setting_is_named(settings, message):
    with pytest.raises(NullclineError, match=message):
        Rubric.from_json(settings)


def test_something_must_carry_weight():
    with pytest.raises(NullclineError, match="weight 0"):
        grade(exercise("foxes", "verdict"), "", rubric=Rubric(weights={"verdict": 0}))
