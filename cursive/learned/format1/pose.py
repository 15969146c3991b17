"""Measure a line as the models of format 1 expect, with its neighbours' ink counted in."""

import numpy as np

from cursive.document import Grey
from cursive.learned.normalise import MAX_SLOPE, MIN_SPREAD, Pose
from hamnet.compiled import kernel
from hamnet.layers import Floats


def find_pose(ink: Grey) -> Pose | None:
    """Measure the line in `ink`, or None if there is none."""
    inked = np.flatnonzero(ink.max(axis=0) > 100)
    if not len(inked):
        return None
    left, right = int(inked[0]), int(inked[-1]) + 1
    middle, slope, spread = _measure(ink, left, right)
    return Pose(middle, slope, max(spread, MIN_SPREAD), left, right)


@kernel
def _measure(ink: Grey, left: int, right: int) -> tuple[float, float, float]:
    rows, width = ink.shape[0], right - left
    count = max(1, min(16, width // 24))
    mass = np.zeros((count, rows), np.float32)
    edges = np.zeros((count, rows), np.float32)
    for row in range(rows):
        for part in range(count):
            start, stop = left + width * part // count, left + width * (part + 1) // count
            pixels = ink[row, start:stop]
            total, change = np.int32(pixels[0]), np.int32(0)
            for i in range(np.uint64(1), np.uint64(len(pixels))):
                total += np.int32(pixels[i])
                change += abs(np.int32(pixels[i]) - np.int32(pixels[i - np.uint64(1)]))
            mass[part, row], edges[part, row] = total, change
        edges[0, row] += ink[row, left]
        edges[count - 1, row] += ink[row, right - 1]

    # The right slope stacks the parts' baselines, and so gives the most peaked projection.
    reach = int(MAX_SLOPE * width)
    stride = max(1, rows // 40)
    pad = reach // 2 + 2
    profile = np.zeros(rows + 2 * pad, np.float32)
    best, drop = -1.0, 0
    for trial in range(-(reach // stride) * stride, reach + 1, stride):
        _stack(mass, trial, pad, profile)
        peak = 0.0
        for value in profile:
            peak += value * value
        # A word or two can look peaked by chance, so a slope has to earn its place.
        peak *= 1 - min(0.5, 1.5 * rows / width) * abs(trial) / max(reach, 1)
        if peak > best:
            best, drop = peak, trial

    _stack(edges, drop, pad, profile)
    middle, spread = pad + rows / 2, float(len(profile))
    for _ in range(3):  # Each round leaves out more of the neighbouring lines.
        first = max(0, int(middle - 3.2 * spread))
        last = min(len(profile), int(middle + 3.2 * spread) + 2)
        weight, moment, distance = 1e-6, 0.0, 0.0
        for row in range(first, last):
            weight += profile[row]
            moment += profile[row] * row
        middle = moment / weight
        for row in range(first, last):
            distance += profile[row] * abs(row - middle)
        spread = distance / weight
    slope = drop / width
    return middle - pad - slope * (left + right) / 2, slope, spread


@kernel
def _stack(parts: Floats, drop: int, pad: int, profile: Floats) -> None:
    """Sum the parts' projections along a line that falls `drop` rows from end to end."""
    profile[:] = 0
    for part in range(len(parts)):
        first = np.uint64(int(pad + 0.5 - drop * ((part + 0.5) / len(parts) - 0.5)))
        for row in range(np.uint64(parts.shape[1])):
            profile[first + row] += parts[part, row]
