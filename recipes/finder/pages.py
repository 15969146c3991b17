"""Lay out a whole page: its ground, its columns of blocks, and what has been stamped on it."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import cv2
import numpy as np

from cursive.rendering.scan import noise
from recipes.finder import pictures
from recipes.finder.blocks import BLOCKS
from recipes.finder.figures import illustrate
from recipes.finder.prose import folio, paragraph
from recipes.finder.sheet import OVERSAMPLING, Area, Sheet, Type
from recipes.finder.type import Case

SIDE = 448 * OVERSAMPLING
# Text sizes in the finder's pixels, with their shares. It must measure text too small to trace.
SIZES = {(1.6, 4.5): 0.12, (4.5, 10): 0.62, (10, 18): 0.19, (18, 36): 0.07}


def draw_page(cases: dict[Case, float], random: Random) -> Sheet:
    kind = random.random()
    shade = (
        255 if kind < 0.4 else random.uniform(150, 252) if kind < 0.88 else random.uniform(0, 80)
    )
    contrast = 0 if shade == 255 else random.choice([0, 3, 6, 12])
    sheet = Sheet(pictures.surface((SIDE, SIDE), random, shade, contrast), random)
    type = _choose_type(cases, sheet, shade)
    margins = [random.choice([random.uniform(0, 0.04), random.uniform(0, 0.16)]) for _ in range(4)]
    area = (SIDE * margins[0], SIDE * margins[1], SIDE * (1 - margins[2]), SIDE * (1 - margins[3]))
    if random.random() < 0.12:
        _show_through(sheet, type, shade)
    kind = random.random()
    if kind < 0.04:
        illustrate(sheet, type, area)
    elif kind < 0.16:
        left, top = random.uniform(0, 0.5) * SIDE, random.uniform(0, 0.8) * SIDE
        _column(sheet, type, (left, top, area[2], top + type.size * random.uniform(2, 14)), cases)
    elif 0.2 < kind < 0.45:
        top = folio(sheet, type, area) if random.random() < 0.4 else area[1]
        foot = max(top, area[3] - random.uniform(8 * type.size, 0.5 * SIDE))
        _bands(sheet, type, (area[0], top, area[2], foot), cases)
        for _ in range(2):
            foot = folio(sheet, type, (area[0], foot, area[2], SIDE))
    elif kind > 0.2:
        _bands(sheet, type, area, cases)
    _dress(sheet, type, area)
    return sheet


def _choose_type(cases: dict[Case, float], sheet: Sheet, shade: float) -> Type:
    random = sheet.random
    case, guest = random.choices(list(cases), list(cases.values()), k=2)
    least, most = random.choices(list(SIZES), list(SIZES.values()))[0]
    tightest = 1.4 if case.rtl else 1.3
    spaces = (0.02, 0.3) if case.role == "nastaliq" else (0.15, random.choice([0.6] * 7 + [1.5]))
    faint = random.random() < 0.12
    end = 0 if shade > 128 else 255
    return Type(
        case,
        OVERSAMPLING * least * (most / least) ** random.random(),
        pitch=tightest + 2 * random.random() ** 1.25,
        space=random.uniform(*spaces),
        ink=shade + (end - shade) * (random.uniform(0.3, 0.6) if faint else random.uniform(0.7, 1)),
        kind="marked" if random.random() < (0.12 if case.rtl else 0.03) else "plain",
        stretch=random.lognormvariate(0, 0.13),
        bold=random.choice([0, 0, 0, 1, 1, 2]),
        jitter=random.choice([0.05, 0.2, 0.4, 0.6]),
        guest=guest if random.random() < 0.3 else None,
    )


def _bands(sheet: Sheet, type: Type, area: Area, cases: dict[Case, float]) -> None:
    """Bands from the top down, each of one to four columns."""
    random, (left, top, right, bottom) = sheet.random, area
    while bottom - top > 2 * type.size:
        end = min(bottom, top + max(SIDE * random.uniform(0.2, 1.4), 8 * type.size))
        count = min(random.choice([1, 1, 1, 2, 2, 3, 4]), int((right - left) / (16 * type.size)))
        count = max(count, int((right - left) / (110 * type.size)) + 1)
        gutter = type.size * random.choice([random.uniform(1.1, 2.2), random.uniform(1.5, 5)])
        shares = np.array([random.choice([1, 1, 1, 1.8]) for _ in range(count)]).cumsum()
        edges = left + np.r_[0, shares / shares[-1]] * (right - left + gutter)
        ruled, prose = random.random() < 0.2, random.random() < 0.4
        for start, stop in pairwise(edges.tolist()):
            _column(sheet, type, (start, top, stop - gutter, end), cases, prose)
            if ruled and start > left:
                x = start - gutter / 2
                sheet.rule((x, top, x, end), random.uniform(1, gutter / 4 + 1), type.ink)
        top = end + type.size * random.uniform(0.3, 2)


def _column(
    sheet: Sheet, type: Type, area: Area, cases: dict[Case, float], prose: bool = False
) -> None:
    random, (left, top, right, bottom) = sheet.random, area
    weights = [w * (8 if prose and b is paragraph else 1) for b, w in BLOCKS.items()]
    apart = type.size * random.choice([0, 0, 0.5, 1.2])
    for _ in range(40):
        if bottom - top < type.size * type.pitch:
            return
        own = type
        if random.random() < 0.12:
            case = random.choices(list(cases), list(cases.values()))[0]
            own = replace(type, case=case, size=type.size * random.uniform(0.8, 1.25))
        if random.random() < 0.08:
            paper = sheet.shade_at((left, top, right, bottom))
            own = replace(own, ink=paper + (own.ink - paper) * random.uniform(0.35, 0.7))
        block = random.choices(list(BLOCKS), weights)[0]
        top = block(sheet, own, (left, top, right, bottom)) + apart


def _show_through(sheet: Sheet, type: Type, shade: float) -> None:
    """The other side of the leaf, mirrored and faint."""
    back = Sheet(np.zeros_like(sheet.grey), sheet.random)
    paragraph(back, replace(type, ink=1), (40, 30, SIDE - 40, SIDE), 70, "justify")
    depth = (type.ink - shade) * sheet.random.uniform(0.05, 0.22)
    sheet.grey += depth * cv2.GaussianBlur(back.grey[:, ::-1], (0, 0), sheet.random.uniform(0.7, 2))


def _dress(sheet: Sheet, type: Type, area: Area) -> None:
    """Add frames, text in the margin, stamps, watermarks, pen strokes and dirt."""
    random, size = sheet.random, type.size
    left, top, right, bottom = area
    if random.random() < 0.16:
        pad = size * random.uniform(0.6, 2)
        box = (left - pad, top - pad, right + pad, bottom + pad)
        thickness = random.choice([random.uniform(1, 4), size * random.uniform(0.1, 0.6)])
        dash = random.choice([0, size * random.uniform(0.6, 3.5)])
        sheet.frame(box, thickness, type.ink, dash)
    elif left > 3.5 * size and random.random() < 0.3:
        line = sheet.compose(type, SIDE * random.uniform(0.15, 0.5))
        sheet.write_sideways(line, type, left - 2.2 * size, SIDE * random.uniform(0, 0.5))
    elif left > 3.5 * size and random.random() < 0.25:
        motif = pictures.symbol(size * random.uniform(1, 2.2), random)
        for y in range(0, SIDE, len(motif) + random.randint(1, 9)):
            sheet.stamp(motif, left - 3.3 * size, y, type.ink)
    if random.random() < 0.16:
        side = int(np.clip(size * random.uniform(6, 22), 60, 500))
        mark, kind = np.zeros((side, side), np.uint8), random.random()
        if kind < 0.5:
            for radius in [side // 2 - 6, side // 3][: random.randint(1, 2)]:
                cv2.circle(mark, (side // 2, side // 2), radius, 255, random.randint(2, 7))
        if kind > 0.25:
            words = sheet.compose(replace(type, size=side / 8, bold=1), 0.8 * side)
            rows = slice(side // 3, side // 3 + len(words))
            mark[rows, side // 10 :][:, : words.shape[1]] |= words
        angle = random.choice([-1, 1]) * random.uniform(28, 62)
        mark = cv2.warpAffine(mark, cv2.getRotationMatrix2D((side / 2,) * 2, angle, 1), mark.shape)
        place = (random.uniform(0, SIDE - side) for _ in range(2))
        sheet.stamp(mark, *place, type.ink, random.uniform(0.12, 0.6))
    if random.random() < 0.08:
        strokes = np.zeros((SIDE, SIDE), np.uint8)
        for _ in range(random.randint(1, 5)):
            points = (
                sheet.rng.normal(0, 1.5, (25, 2)).cumsum(0).cumsum(0) + sheet.rng.random(2) * SIDE
            )
            cv2.polylines(strokes, [points.astype(np.int32)], False, 255, random.randint(1, 3))
        sheet.stamp(strokes, 0, 0, type.ink, random.uniform(0.4, 1))
    dirt = 0.15 if sheet.labels["text"][::4, ::4].mean() > 25 else 0.4
    if random.random() < dirt:
        grain = noise((SIDE, SIDE), random.choice([0, 0.7, 1.2, 2.5]), sheet.rng)
        specks = grain > random.uniform(1.8, 3.8)
        sheet.stamp(specks.astype(np.uint8) * 255, 0, 0, type.ink, random.uniform(0.4, 1))
    if random.random() < dirt:
        for _ in range(random.choice([3, 10, 60, 200])):
            place = random.randrange(SIDE), random.randrange(SIDE)
            cv2.circle(sheet.grey, place, random.randint(1, 5), type.ink, -1)
