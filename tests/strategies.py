"""Hypothesis strategies and plain definitions that the algorithm tests share."""

import sys

import numpy as np
from hypothesis import strategies as st

import dip_lab as dl

BORDERS = ["reflect", "symmetric", "edge", "constant", "wrap"]
SCIPY_MODE = dict(zip(BORDERS, ["mirror", "reflect", "nearest", "constant", "wrap"], strict=True))
PIXEL_TYPES = [np.uint8, np.uint16, np.float32, np.float64, np.bool_]

borders = st.sampled_from(BORDERS)
window_borders = st.sampled_from([*BORDERS, "shrink"])
roundings = st.sampled_from(["nearest", "floor", "ceil"])


def sizes(largest=9):
    return st.tuples(st.integers(1, largest), st.integers(1, largest))


def white(dtype):
    return np.iinfo(dtype).max if np.dtype(dtype).kind == "u" else 1


def random_image(shape, dtype=np.uint8, seed=0, distinct=None):
    """Uniform noise over a type's whole range; with `distinct`, only that many values, so ties are common."""
    values = np.random.default_rng(seed).random(shape)
    if distinct:
        values = np.floor(values * distinct) / max(distinct - 1, 1)
    return (values if np.dtype(dtype).kind == "f" else np.round(values * white(dtype))).astype(dtype)


@st.composite
def images(draw, dtypes=PIXEL_TYPES, largest=10, color=True):
    shape = draw(sizes(largest)) + (draw(st.sampled_from([(), (), (3,)])) if color else ())
    dtype, distinct = draw(st.sampled_from(dtypes)), draw(st.sampled_from([None, None, 1, 2, 5]))
    return random_image(shape, dtype, draw(st.integers(0, 999)), distinct)


def by_channel(function, image):
    return function(image) if image.ndim == 2 else np.dstack([function(image[..., c]) for c in range(3)])


def by_window(function, image, size, border):
    """Call function(window, center) at every pixel of every channel: the definition of a window filter."""
    height, width = np.broadcast_to(size, 2)
    widths = [(k // 2, k - 1 - k // 2) for k in (height, width)]

    def scan(plane):
        surround = np.pad(plane, widths, "constant" if border == "shrink" else border)
        counted = np.pad(np.ones(plane.shape, bool), widths, constant_values=border != "shrink")
        out = []
        for x, y in np.ndindex(plane.shape):
            window = np.s_[x : x + height, y : y + width]
            out.append(function(surround[window][counted[window]], plane[x, y]))
        return np.reshape(out, plane.shape)

    return by_channel(scan, image)


def set_everywhere(monkeypatch, **constants):
    """Change constants of the package in every module that has imported them."""
    for name in dl.__all__:
        getattr(dl, name)  # the package imports a module on first use
    for module in [module for name, module in sys.modules.items() if name.startswith("dip_lab.")]:
        for constant in constants.keys() & vars(module).keys():
            monkeypatch.setattr(module, constant, constants[constant])
