"""Peak memory as the system sees it, which takes in the C and C++ buffers that tracemalloc misses."""

import ctypes
import re
from pathlib import Path

import dip_lab as dl
from dip_lab.core.timing import Call

from .report import mb

EXPLANATION = (
    "Memory is the peak in MB, result included and input left out, as *traced / resident*. Traced is "
    "`dl.peak_memory`: it sees NumPy's and Numba's arrays, but no buffer that C or C++ code allocates for "
    "itself, so it flatters the peers. Resident is the growth of the process (Linux with glibc only): it "
    "sees every library, but not pages that the allocator still held, so it is rough below a few MB."
)


def _high_water_mark() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def resident_peak(call: Call) -> int | None:
    """Return how many bytes the process grows by during a call, or None where the system cannot say."""
    try:
        ctypes.CDLL("libc.so.6").malloc_trim(0)  # or the call would reuse freed pages unseen
        Path("/proc/self/clear_refs").write_text("5")  # resets this process's high-water mark
    except OSError:
        return None
    before = _high_water_mark()
    result = call()
    grown = _high_water_mark() - before
    del result  # held until now, since the mark is exact only for pages that are still in use
    return max(grown, 0)


def both_peaks(call: Call) -> str:
    """Return "traced / resident" in megabytes."""
    return f"{mb(dl.peak_memory(call))} / {mb(resident_peak(call))}"
