"""The k-nearest-neighbour classifier under any similarity measure."""

from collections.abc import Iterator
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from hamnet.measures import HALF_CREDIT, check_measure, similarity
from hamnet.patterns import Floats
from hamnet.voting import blocks, vote


class NearestNeighbours(ClassifierMixin, BaseEstimator):
    """The k references most similar to the input vote for their classes.

    `measure`, `sigma` and `weights` are those of `hamnet.similarity`. A value above `binarize` is
    a set bit. Of classes with equal votes, the one with the most similar reference wins.

    >>> knn = NearestNeighbours(k=1, measure="jaccard").fit([[1, 1, 0], [0, 0, 1]], ["a", "b"])
    >>> knn.predict([[1, 0, 0]]).tolist()
    ['a']
    """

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
        values, y = validate_data(self, X, y)
        check_classification_targets(y)
        self.classes_, self.owners_ = np.unique(y, return_inverse=True)
        self.references_ = values > self.binarize
        return self

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The class that wins each row's vote."""
        check_is_fitted(self)
        votes = [vote(s, self.owners_, len(self.classes_), self.k) for s in self._similarities(X)]
        return self.classes_[np.concatenate(votes).argmax(axis=1)]

    def _similarities(self, X: ArrayLike) -> Iterator[Floats]:
        patterns = validate_data(self, X, reset=False) > self.binarize
        for rows in blocks(len(patterns), len(self.references_)):
            yield similarity(
                patterns[rows],
                self.references_,
                self.measure,
                sigma=self.sigma,
                weights=self.weights,
            )

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.poor_score = True  # Little survives of two real features cut to bits.
        return tags
