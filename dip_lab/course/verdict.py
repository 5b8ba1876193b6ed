"""What a check tells the student."""

import re
from dataclasses import dataclass
from html import escape
from typing import Literal

from .comparison import Comparison

State = Literal["not attempted", "correct", "not yet right"]

STRIPES: dict[State, str] = {"not attempted": "#999999", "correct": "#009e73", "not yet right": "#e69f00"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """A state and a message; for a wrong answer, maybe the key of the mistake and the evidence."""

    exercise_id: str
    state: State
    message: str = ""
    mistake: str | None = None
    inputs: str = ""
    comparison: Comparison | None = None

    def __repr__(self) -> str:
        return f"{self.exercise_id}: {self.state}. {self.message}\n{self.inputs}".strip()

    def _repr_html_(self) -> str:
        message = re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(self.message))
        inputs = f'<pre style="margin:0.5em 0">{escape(self.inputs)}</pre>' if self.inputs else ""
        figure = "" if self.comparison is None else f"<div>{self.comparison._figure()}</div>"
        return (
            f'<div style="border-left:5px solid {STRIPES[self.state]};padding:0.4em 0.8em">'
            f"<b>{escape(self.exercise_id)}: {self.state}.</b> {message}{inputs}{figure}</div>"
        )
