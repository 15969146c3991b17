"""Find the view in which a page's lines lie level."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cursive.finding.paths import LinePath
from cursive.view import SAG_POWERS, PageView, Points

LEAST_SKEW = 0.2  # degrees; less is not worth blurring the page for
KNOT_ERROR = 0.2  # text sizes by which a knot may miss its line, generously
USUAL_SAG = 0.02  # of the view's width; this holds the sag to 0 where there are no lines
LEAST_GAIN = 30.0  # in squared KNOT_ERRORs, for which a skew or a sag is believed


def straighten(paths: Sequence[LinePath], turned: PageView) -> PageView:
    """`turned`, the view in which `paths` were found, with their skew and their sag taken out."""
    knots = [path.points[1:-1] for path in paths]
    counts = np.array([len(each) for each in knots], int)
    if not (counts > 1).any():
        return turned
    errors = np.repeat([KNOT_ERROR * path.size for path in paths], counts)[:, None]

    def offsets(values: Points) -> Points:
        """Each knot's values less their means along its line."""
        means = np.add.reduceat(values, np.cumsum(counts) - counts) / counts[:, None]
        return values - np.repeat(means, counts, axis=0)

    points = np.vstack(knots)
    across, down = (offsets(points) / errors).T
    slope = across @ down / (across @ across)
    skew = float(np.degrees(np.arctan(-slope)))
    believed = abs(skew) > LEAST_SKEW and slope**2 * (across @ across) > LEAST_GAIN / 3
    angle = turned.angle + skew * believed
    view = replace(turned, angle=round(float(angle), 2))

    # Least squares: along each line, the sag should rise and fall as the knots do.
    points = view.from_page(turned.to_page(points))
    drops = offsets(points) * (0, 1)
    design, wanted = offsets(view.sag_terms(points - drops)) / errors, (drops / errors)[:, 1]
    prior = np.eye(len(SAG_POWERS)) / (USUAL_SAG * view.box.width) ** 2
    sag = np.linalg.solve(design.T @ design + prior, design.T @ wanted)
    gain = wanted @ design @ sag
    return replace(view, sag=tuple(sag.tolist())) if gain > LEAST_GAIN else view
