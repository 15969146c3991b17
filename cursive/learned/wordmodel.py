"""The released name of `cursive.learned.ngram`."""

from hamnet.aliases import moved

moved(__name__, "cursive.learned.ngram")
