"""What the two nets share as scikit-learn classifiers: taking their input as bits."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from hamnet.patterns import Bits


class BitClassifier(ClassifierMixin, BaseEstimator):
    """A classifier for which a value above `binarize` is a set bit."""

    binarize: float

    def _examples(self, X: ArrayLike, y: ArrayLike) -> tuple[Bits, NDArray[np.intp]]:
        """Set `classes_`, and give the examples' bits with each one's index in `classes_`."""
        with warnings.catch_warnings():
            # One example a class is the usual way to fill these nets, not a sign of regression.
            warnings.filterwarnings("ignore", "The number of unique classes")
            values, labels = validate_data(self, X, y)
            check_classification_targets(labels)
        self.classes_, classes = np.unique(labels, return_inverse=True)
        return values > self.binarize, classes

    def _bits(self, X: ArrayLike) -> Bits:
        check_is_fitted(self)
        return validate_data(self, X, reset=False) > self.binarize

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.poor_score = True  # Little survives of two real features cut to bits.
        return tags
