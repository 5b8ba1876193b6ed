"""Answers that students give to sheet 00."""

import numpy as np

import dip_lab as dl

ROW = np.array([70, 140, 183, 219])
BGR = np.array([0.114, 0.587, 0.299])


def with_mse(levels, pixels):
    return [*levels, round(np.mean((levels - np.array(pixels)) ** 2))]


def quantized(pixels):
    return with_mse(dl.quantize([pixels], 6)[0].astype(int), pixels)


def narrow(values):
    return values.astype(np.uint8)


def stretched(image):
    gray = image @ BGR
    return (gray - gray.min()) / np.ptp(gray)


def tiled(image, pattern):
    rows, columns = image.shape
    return np.tile(pattern, image.shape)[:rows, :columns]


def whole_tiles(image, pattern):
    result = narrow(255 * (image > tiled(image, pattern)))
    rows, columns = np.array(image.shape) // pattern.shape * pattern.shape
    result[rows:] = result[:, columns:] = 0
    return result


def dither_by_loops(image, pattern):
    result = np.zeros_like(image)
    for x, y in np.ndindex(image.shape):
        if image[x, y] > pattern[x % len(pattern), y % len(pattern[0])]:
            result[x, y] = 255
    return result


WRONG = {
    "00.1": {
        "column": quantized([40, 140, 99, 160]),
        "first_row": quantized([12, 40, 90, 249]),
        "floor": with_mse(ROW // 51 * 51, ROW),
        "step_numbers": [1, 3, 4, 4, quantized(ROW)[4]],
        "sum": [*quantized(ROW)[:4], 4 * quantized(ROW)[4]],
        "not_squared": [*quantized(ROW)[:4], round(np.abs(quantized(ROW)[:4] - ROW).mean())],
    },
    "00.2": {
        "wrapped": lambda first, second: (first + second) // 2,
        "wrapped_then_rounded": lambda first, second: narrow((first + second) / 2 + 0.5),
        "clipped": lambda first, second: narrow((first.astype(int) + second).clip(0, 255) / 2 + 0.5),
        "halved_first": lambda first, second: first // 2 + second // 2,
        "truncated": lambda first, second: narrow(first / 2 + second / 2),
        "halves_to_even": lambda first, second: narrow(np.round(first / 2 + second / 2)),
    },
    "00.3": {
        "rgb": lambda image: image @ BGR[::-1] / 255,
        "mirrored": lambda image: image[:, ::-1] @ BGR[::-1] / 255,
        "equal_weights": lambda image: image.mean(axis=2) / 255,
        "not_scaled": lambda image: image @ BGR,
        "by_256": lambda image: image @ BGR / 256,
        "stretched": stretched,
    },
    "00.4": {
        "or_equal": lambda image, pattern: narrow(255 * (image >= tiled(image, pattern))),
        "zero_one": lambda image, pattern: narrow(image > tiled(image, pattern)),
        "transposed": lambda image, pattern: dither_by_loops(image, pattern.T),
        "whole_tiles": whole_tiles,
        "inverted": lambda image, pattern: 255 - dither_by_loops(image, pattern),
    },
}

ALSO_RIGHT = {
    "00.1": [quantized(ROW)],
    "00.2": [lambda first, second: narrow(first / 2 + second / 2 + 0.5)],
    "00.3": [lambda image: (image.astype(np.float32) / 255) @ BGR.astype(np.float32)],
    "00.4": [dither_by_loops],
}
