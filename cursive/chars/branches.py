"""Walk clockwise round a skeleton, and give each of its branches once."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cursive.document import Ink

Pixel = tuple[int, int]
"""(x, y), with y downwards."""
Graph = dict[Pixel, set[Pixel]]
Points = NDArray[np.int32]
"""Rows of (x, y)."""

SPUR = 3  # pixels; a shorter dead end is what thinning leaves at a corner
LEFTWARDS = 0.25  # rows a column: of ends that are nearly level, the left one starts the walk


def branches(skeleton: Ink) -> Iterator[Points]:
    """The paths from one end or junction to the next, in the order in which a walk meets them.

    It starts at the highest free end, or at the top left of a figure that has none. At a junction
    it takes the leftmost turn that it has not yet taken, which keeps the figure on its right.
    """
    graph = _graph(skeleton)
    _prune(graph)
    stops = {pixel for pixel, links in graph.items() if len(links) != 2}
    ends = {pixel for pixel in stops if len(graph[pixel]) == 1}
    while unwalked := {pixel for pixel, links in graph.items() if links}:
        if free := ends & unwalked:
            x, y = min(free, key=lambda p: (p[1] + LEFTWARDS * p[0], p))
        else:
            x, y = min(unwalked, key=lambda p: (p[1] + p[0], p))
        yield from _walk(graph, stops | {(x, y)}, (x, y), behind=(x - 1, y - 1))


def _graph(skeleton: Ink) -> Graph:
    """Link neighbours, but not across a corner that two other links already turn."""
    ink = {(x, y) for y, x in np.argwhere(skeleton).tolist()}
    return {
        (x, y): {
            (u, v)
            for u in (x - 1, x, x + 1)
            for v in (y - 1, y, y + 1)
            if (u, v) in ink and ((u == x) != (v == y) or not {(u, y), (x, v)} & ink)
        }
        for x, y in ink
    }


def _prune(graph: Graph) -> None:
    spurs = []
    for end in [pixel for pixel, links in graph.items() if len(links) == 1]:
        path = [end, *graph[end]]
        while len(graph[path[-1]]) == 2:
            path += graph[path[-1]] - {path[-2]}
        if len(path) <= SPUR and len(graph[path[-1]]) > 2:
            spurs += path[:-1]
    for pixel in spurs:
        for neighbour in graph.pop(pixel):
            graph[neighbour].remove(pixel)


def _walk(graph: Graph, stops: set[Pixel], at: Pixel, behind: Pixel) -> Iterator[Points]:
    """Follow every link that can be reached from `at`, and take it out of `graph`."""

    def bearing(pixel: Pixel) -> float:
        return math.atan2(pixel[1] - at[1], pixel[0] - at[0])

    while graph[at]:
        step = min(graph[at], key=lambda pixel: (bearing(pixel) - bearing(behind)) % math.tau)
        path = [at]
        while True:
            graph[path[-1]].remove(step)
            graph[step].remove(path[-1])
            path.append(step)
            if step in stops:
                break
            (step,) = graph[step]
        yield np.array(path, np.int32)
        yield from _walk(graph, stops, step, behind=path[-2])
