"""The rules and objectives that a submission is judged under."""

from collections.abc import Mapping
from typing import Any

from remanopt.common.errors import warn
from remanopt.instances.general import AnyShop
from remanopt.schedules.objectives import DEFAULT, objectives_of
from remanopt.schedules.problem import Problem
from remanopt.validation.submissions.submission import Submission

Terms = Mapping[str, Any]
"""Rules and `objectives` by keyword."""


def asked_for(shop: AnyShop, **keywords: Any) -> Terms:
    """The keywords of a public function that were given, in their standard form."""
    given = {name: value for name, value in keywords.items() if value is not None}
    problem = Problem.of(shop, **given)
    return {name: value for name, value in terms_of(problem).items() if name in given}


def terms_of(problem: Problem) -> Terms:
    return {**vars(problem.rules), "objectives": problem.objectives}


def problem_for(submission: Submission, shop: AnyShop, asked: Terms, default: Terms | None = None) -> Problem:
    """What a submission brings itself comes first, then what was asked for, and then `default`."""
    problem = Problem.of(shop, **{**(default or {}), **asked, **submission.terms})
    if any(submission.terms.get(name, value) != value for name, value in asked.items()):
        warn(f"{submission.file or 'the input'} brings its own rules, which are used: {described(problem)}")
    return problem


def described(problem: Problem) -> str:
    is_plain = problem.objectives == DEFAULT == objectives_of(problem.shop)
    return str(problem.rules) + f", for {' and '.join(problem.objectives)}" * (not is_plain)
