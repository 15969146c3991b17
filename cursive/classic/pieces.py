"""The released name of `cursive.classic.subwords`."""

from hamnet.aliases import moved

moved(__name__, "cursive.classic.subwords")
