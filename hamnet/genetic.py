"""A genetic algorithm over vectors of positive weights."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hamnet.patterns import Floats

ELITE = 2
"""How many of the fittest pass unchanged to the next generation."""
TOURNAMENT = 3
"""A parent is the fittest of this many individuals drawn at random."""
MUTATION_RATE = 0.1
"""The share of a child's weights that mutate."""
MUTATION_SIZE = 0.3
"""The standard deviation of a mutation, in the natural logarithm of the weight."""


@dataclass(frozen=True, eq=False)
class Evolution:
    """The fittest weights found, and the least cost in each generation; item 0 is the start's."""

    weights: Floats
    costs: Floats


def evolve(
    cost: Callable[[Floats], float],
    start: Floats,
    generations: int = 60,
    population: int = 30,
    seed: int = 0,
) -> Evolution:
    """Minimise `cost` by tournament selection, uniform crossover and multiplicative mutation.

    `start` is in the first generation and the fittest always survive, so the result never costs
    more than `start` does.
    """
    if population <= ELITE or generations < 0:
        raise ValueError(f"Evolution needs more than {ELITE} individuals, and generations >= 0.")
    rng = np.random.default_rng(seed)

    def mutate(genes: Floats) -> Floats:
        struck = rng.random(genes.shape) < MUTATION_RATE
        return genes * np.exp(struck * rng.normal(0, MUTATION_SIZE, genes.shape))

    individuals = np.repeat(np.asarray(start, np.float64)[None], population, axis=0)
    individuals[1:] = mutate(individuals[1:])
    costs = np.array([cost(genes) for genes in individuals])
    history = [costs[0]]
    for _ in range(generations):
        order = np.argsort(costs, kind="stable")
        individuals, costs = individuals[order], costs[order]
        places = rng.integers(population, size=(2, population - ELITE, TOURNAMENT)).min(axis=2)
        mothers, fathers = individuals[places]
        individuals[ELITE:] = mutate(np.where(rng.random(mothers.shape) < 0.5, mothers, fathers))
        costs[ELITE:] = [cost(genes) for genes in individuals[ELITE:]]
        history.append(costs.min())
    return Evolution(individuals[costs.argmin()], np.array(history))
