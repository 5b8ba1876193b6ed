"""The message that explains the wait while a loop is compiled."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

COMPILING = "Compiling a fast loop. This takes a few seconds, and happens only once."

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def announce_compiling() -> None:
    """Tell whoever listens, or else standard error."""
    if listener := _listener.get():
        listener(COMPILING)
    else:
        print(COMPILING, file=sys.stderr, flush=True)


@contextmanager
def notices_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Send the message to a function, such as a live panel's status line, within a block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
