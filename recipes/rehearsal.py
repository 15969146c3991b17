"""The released name of `recipes.replay`."""

from hamnet.aliases import moved
from recipes.replay import main

if __name__ == "__main__":
    main()
else:
    moved(__name__, "recipes.replay")
