"""Print the benchmarks as Markdown. A missed goal is reported; a wrong result stops the run."""

import argparse
import importlib
import sys
import time

from .report import machine

SECTIONS = ["peers", "panels", "browser", "scaling", "startup"]


def main() -> None:
    parser = argparse.ArgumentParser("python run.py bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all if none")
    parser.add_argument("--repeats", type=int, default=9, help="timed turns; slow jobs get fewer (default 9)")
    parser.add_argument(
        "--lessons", nargs="+", default=[], metavar="NN", help="only these, in panels and startup"
    )
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"unknown section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if options.repeats < 1:
        parser.error(f"--repeats must be at least 1, but {options.repeats} was given")
    print(machine(), end="\n\n")
    for name in options.sections or SECTIONS:
        start = time.perf_counter()
        for block in importlib.import_module(f"benchmarks.{name}").run(options):
            print(block, end="\n\n", flush=True)
        print(f"({name} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)


if __name__ == "__main__":
    main()
