"""Pictures and ornaments, with the text that goes with them."""

from dataclasses import replace

import numpy as np

from recipes.finder import pictures
from recipes.finder.prose import paragraph, set_line
from recipes.finder.sheet import Area, Sheet, Type


def illustrate(sheet: Sheet, type: Type, area: Area) -> None:
    random, under = sheet.random, sheet.grey[sheet.window(area)]
    if min(under.shape) < 12:
        return
    kind = random.random()
    if kind < 0.5:
        under[:] = pictures.photograph(under.shape, random)
    elif kind < 0.66:
        ground = random.choice([under.mean(), random.uniform(0, 255)])
        under[:] = pictures.leaves(under.shape, random, random.randint(2, 50), ground)
        for _ in range(random.choice([0, 4, 14])):
            icon = pictures.symbol(min(under.shape) * random.uniform(0.06, 0.3) + 2, random)
            left, top = (random.uniform(area[i], area[i + 2] - max(icon.shape)) for i in range(2))
            sheet.stamp(icon, left, top, random.choice([0, 255, random.uniform(0, 255)]))
    else:
        left, top = max(area[0], 0), max(area[1], 0)
        sheet.stamp(pictures.drawing(under.shape, random), left, top, type.ink)
    sheet.mark("picture", area)


def figure(sheet: Sheet, type: Type, area: Area) -> float:
    """A picture with a caption, with text flowing round it, or with words on it."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    width = (right - left) * random.choice([1, random.uniform(0.2, 0.9)])
    end = min(top + size + width * random.uniform(0.3, 1.1), bottom)
    if end - top < 5 * size:
        return top
    if width < 0.6 * (right - left) and right - left - width > 12 * size:
        start, pad = random.choice([left, right - width]), size * random.uniform(0.7, 2)
        illustrate(sheet, type, (start, top + size, start + width, end))
        around = (start - pad, top, start + width + pad, end)
        lines = int((end - top) / (size * type.pitch)) + random.randint(1, 4)
        return max(end, paragraph(sheet, type, area, lines, "justify", around))
    start = (left + right - width) / 2
    illustrate(sheet, type, (start, top + size / 2, start + width, end))
    if random.random() < 0.3:
        large = replace(type, size=size * random.uniform(1, 2.2), bold=random.randint(0, 2))
        middle = random.uniform(top + 2.5 * size, end - 2 * size)
        band = (start, middle - 1.2 * large.size, start + width, middle + 1.2 * large.size)
        shade, under = sheet.shade_at(band), sheet.grey[sheet.window(band)]
        under += (shade - under) * random.uniform(0.5, 0.9)
        large = replace(large, ink=255 * (shade < 140))
        set_line(sheet, large, start, start + width, middle, "centre", random.uniform(0.4, 0.9))
    caption = replace(type, size=size * random.uniform(0.75, 1))
    below = (start, end + size * random.uniform(0.1, 1), start + width, bottom)
    return paragraph(sheet, caption, below, random.randint(1, 2), "centre") + size


def ornament(sheet: Sheet, type: Type, area: Area) -> float:
    """A rule, or a row of dingbats that may grow on a vine."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    if top + 3 * size > bottom:
        return top
    inset = (right - left) * random.choice([0, 0, random.uniform(0.1, 0.4)])
    if random.random() < 0.5:
        row, dash = (
            top + size * random.uniform(0.2, 1),
            random.choice([0] * 4 + [8, size, 2 * size]),
        )
        for y in [row, row + 5][: random.choice([1, 1, 2])]:
            sheet.rule((left + inset, y, right - inset, y), random.uniform(1, 4), type.ink, dash)
        return row + size * random.uniform(0.4, 1)
    motif = pictures.symbol(size * random.uniform(0.8, 2.2), random)
    step = motif.shape[1] * random.uniform(1, 2.2)
    for x in np.arange(left + inset, right - inset - size, step):
        sheet.stamp(motif, x, top + 0.4 * size, type.ink)
    if random.random() < 0.4:
        vine = pictures.vine((round(2 * size), round(right - left - 2 * inset) + 2), step, random)
        sheet.stamp(vine, left + inset, top + 0.6 * size, type.ink)
    return top + 3 * size
