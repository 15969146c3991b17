"""The process that trains, so that the editor stays quick and gets its memory back afterwards.

It takes its task as a JSON argument, and prints a line of JSON for each step and for the outcome.
If the editor is killed, printing fails, and so this ends too.
"""

import json
import sys
from typing import Any

import cursive
from cursive.errors import CursiveError


def _tell(**news: Any) -> None:
    print(json.dumps(news), flush=True)


def train(**task: Any) -> None:
    warnings: list[str] = []
    outcome = cursive.train(
        **task,
        method="learned",
        warn=warnings.append,
        progress=lambda done, total: _tell(done=done, total=total),
    )
    before, after = outcome.before, outcome.after
    _tell(
        outcome={
            "taught": outcome.lines,
            "skipped": sum(warning.startswith("Skipped") for warning in warnings),
            "tested": after.texts if after else 0,
            "before": before and before.cer,
            "after": after and after.cer,
        }
    )


if __name__ == "__main__":
    try:
        train(**json.loads(sys.argv[1]))
    except CursiveError as error:
        _tell(error=str(error))
    except (BrokenPipeError, KeyboardInterrupt):
        sys.exit(1)
