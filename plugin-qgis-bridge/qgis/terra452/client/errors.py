from __future__ import annotations

from ..package import Json
from ..translation import tr
from ..words import without_flags


class Failure(Exception):
    """Something the user can mend. Its text is plain, and ready to show."""


class EngineFailure(Failure):
    """The engine refused. docs/messages.md lists the codes."""

    def __init__(self, text: str, code: str) -> None:
        super().__init__(text)
        self.code = code


class LostFile(Failure):
    """A file or folder is no longer where it was. The user can point to it."""

    def __init__(self, path: str) -> None:
        super().__init__(tr("{path}: there is no such file or folder", path=path))
        self.path = path


class NodeFailure(Failure):
    """The engine cannot be started."""


class Cancelled(Exception):
    """The user stopped the work."""


def describe_problem(problem: Json) -> str:
    """One of the engine's errors or warnings, as the command line prints it but for its flags."""
    row = tr("row {row}", row=problem["row"]) if "row" in problem else None
    place = ", ".join(part for part in (problem.get("file"), row, problem.get("field")) if part)
    return without_flags(f"{place}: {problem['message']}" if place else problem["message"])


def failure_of(error: Json) -> Failure:
    """From the body of an error. The description stops at 20 problems, so a longer list is spelt out."""
    problems = error.get("problems") or []
    text = "\n".join(map(describe_problem, problems)) if len(problems) > 1 else error["description"]
    return EngineFailure(without_flags(text), error["code"])
