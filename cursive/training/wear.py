"""The released name of `cursive.training.augmentation`."""

from hamnet.aliases import moved

moved(__name__, "cursive.training.augmentation")
