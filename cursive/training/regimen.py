"""How long and how hard to train, which depends on how far the lines are from print.

Their distance is the median loss a letter under the model that training starts from. Printed books
have 0.1 to 0.4 nats, lithographed Nastaliq about 1, and handwriting 2 to 4.
"""

from dataclasses import dataclass

FAR = 0.6  # nats a letter


@dataclass(frozen=True)
class Regimen:
    """A step is `columns` columns of lines. `steps` are the fewest and the most."""

    rate: float
    columns: int
    passes: float
    steps: tuple[int, int]
    replay_every: int  # lines
    decay: float = 0.01
    dropout: float = 0.0
    by_hand: bool = False
    language_weight: float = 0.0  # at least

    def steps_for(self, columns: int) -> int:
        """For lines that are so many columns long together."""
        return min(max(int(self.passes * columns / self.columns), self.steps[0]), self.steps[1])


PRINT = Regimen(rate=0.0005, columns=3600, passes=10, steps=(200, 1200), replay_every=6)


def regimen_for(distance: float) -> Regimen:
    """Print needs only a nudge. A hand must be learned anew, and kept from being learned by heart.

    Its letters also say less for themselves, so the language has more of a say.
    """
    if distance < FAR:
        return PRINT
    return Regimen(
        rate=0.0014,
        columns=5400,
        passes=10 + 14 * distance,
        steps=(300, 7000),
        replay_every=14,
        decay=0.08,
        dropout=0.06,
        by_hand=True,
        language_weight=0.6,
    )
