from __future__ import annotations

from ..package import Json


class Failure(Exception):
    """Something the user can mend. Its text is plain, and ready to show."""


class NodeFailure(Failure):
    """The engine cannot be started."""


class Cancelled(Exception):
    """The user stopped the work."""


def describe_problem(problem: Json) -> str:
    """One of the engine's errors or warnings, as the command line prints it."""
    row = f"row {problem['row']}" if "row" in problem else None
    place = ", ".join(part for part in (problem.get("file"), row, problem.get("field")) if part)
    return f"{place}: {problem['message']}" if place else str(problem["message"])


def failure_of(error: Json) -> Failure:
    """From the body of an error. The description stops at 20 problems, so a longer list is spelt out."""
    problems = error.get("problems") or []
    return Failure("\n".join(map(describe_problem, problems)) if len(problems) > 1 else error["description"])
