"""The k-nearest-neighbour classifier under any similarity measure."""

from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.estimator import BitClassifier
from hamnet.measures import HALF_CREDIT, check_measure, similarity
from hamnet.patterns import Bits
from hamnet.voting import blocks, vote


class NearestNeighbours(BitClassifier):
    """The k references most similar to the input vote for their classes.

    `measure`, `sigma` and `weights` are those of `hamnet.similarity`. A value above `binarize` is
    a set bit. Of classes with equal votes, the one with the most similar reference wins.

    >>> knn = NearestNeighbours(k=1, measure="jaccard").fit([[1, 1, 0], [0, 0, 1]], ["a", "b"])
    >>> knn.predict([[1, 0, 0]]).tolist()
    ['a']
    """

    references_: Bits
    owners_: NDArray[np.intp]

    def __init__(
        self,
        k: int = 1,
        measure: str = "azzoo",
        *,
        sigma: float = HALF_CREDIT,
        weights: ArrayLike | None = None,
        binarize: float = 0.0,
    ) -> None:
        self.k = k
        self.measure = measure
        self.sigma = sigma
        self.weights = weights
        self.binarize = binarize

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Keep the (n, d) references `X` of the classes `y`."""
        check_measure(self.measure, self.sigma)
        if not (isinstance(self.k, Integral) and self.k >= 1):
            raise ValueError(f"k must be a whole number, 1 or more; got {self.k!r}.")
        self.references_, self.owners_ = self._examples(X, y)
        return self

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The class that wins each row's vote."""
        patterns, winners = self._bits(X), []
        for rows in blocks(len(patterns), len(self.references_)):
            found = similarity(
                patterns[rows],
                self.references_,
                self.measure,
                sigma=self.sigma,
                weights=self.weights,
            )
            winners.append(vote(found, self.owners_, len(self.classes_), self.k).argmax(axis=1))
        return self.classes_[np.concatenate(winners)]
