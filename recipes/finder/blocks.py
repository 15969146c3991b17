"""The parts that pages are made of. Each fills an area from the top, and gives its last row."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from recipes.finder import pictures
from recipes.finder.sheet import Area, Sheet, Type

APART = 3.2  # text sizes; a gap this wide always parts a line


def set_line(
    sheet: Sheet,
    type: Type,
    left: float,
    right: float,
    middle: float,
    align: str = "start",
    share: float = 1.0,
    most: int = 99,
) -> tuple[float, float]:
    """Set words in `share` of the measure, and give where they begin and end."""
    line = sheet.compose(type, max((right - left) * share, 2), align == "justify", most)
    slack = right - left - line.shape[1]
    if align == "centre":
        left += slack / 2
    elif (align == "end") != type.case.rtl:
        left += slack
    sheet.write(line, type, left, middle)
    return left, left + line.shape[1]


def underline(sheet: Sheet, type: Type, left: float, right: float, middle: float) -> None:
    row = middle + type.size * sheet.random.uniform(0.36, 0.85)
    sheet.rule((left, row, right, row), type.size * sheet.random.uniform(0.04, 0.1), type.ink)


def contrasting(sheet: Sheet, ground: float) -> float:
    """A shade of ink that can be read on `ground`."""
    light = ground < sheet.random.uniform(110, 165)
    return ground + ((255 if light else 0) - ground) * sheet.random.uniform(0.55, 1)


def paragraph(
    sheet: Sheet,
    type: Type,
    area: Area,
    lines: int = 0,
    align: str = "",
    around: Area | None = None,
) -> float:
    """With `around`, lines give way to that area."""
    random = sheet.random
    left, top, right, bottom = area
    align = align or random.choices(["justify", "start", "centre"], [7, 3, 0.4])[0]
    lines = lines or random.choice([1, 2, 3, 4, 5, 7, 10, 16])
    step, indent = type.pitch * type.size, random.choice([0, 1.5, 2.5]) * type.size
    underlined = random.choices([0, 0.3, 1], [20, 2, 1.5])[0]
    for row in range(lines):
        if top + step > bottom:
            break
        start, end, middle = left, right, top + step / 2
        if around and around[1] - step / 2 < middle < around[3] + step / 2:
            before = around[0] - left > right - around[2]
            start, end = (left, around[0]) if before else (around[2], right)
        if row == 0 and end - start > 10 * type.size:
            start, end = (start, end - indent) if type.case.rtl else (start + indent, end)
        last = row == lines - 1
        share = random.uniform(0.03, 1) if last else 1
        own = "start" if last and align == "justify" else align
        share = max(share, min(1, 4 * type.size / (end - start)))
        start, end = set_line(sheet, type, start, end, middle, own, share)
        if random.random() < underlined:
            cuts = sorted(random.uniform(start, end) for _ in range(2))
            whole = underlined == 1 or cuts[1] - cuts[0] < 3 * type.size
            underline(sheet, type, *((start, end) if whole else cuts), middle)
        top += step
    return top


def heading(sheet: Sheet, type: Type, area: Area) -> float:
    random = sheet.random
    left, top, right, bottom = area
    size = min(type.size * random.choice([1, 1.15, 1.3, 1.6, 2, 2.6, 3.5, 5]), (right - left) / 7)
    type = replace(
        type,
        case=type.guest if type.guest and random.random() < 0.3 else type.case,
        size=max(size, type.size),
        bold=random.choice([0, 1, 1, 2, 3]),
        kind=random.choice(["plain"] * 3 + ["marked"]),
        guest=None,
    )
    lines, pad = random.choice([1, 1, 1, 2]), type.size * random.uniform(0, 0.8)
    band = (left, top, right, top + lines * type.pitch * type.size + 2 * pad)
    if band[3] > bottom:
        return top
    kind = random.random()
    if kind < 0.3:
        type = replace(type, ink=contrasting(sheet, _ground(sheet, band)))
    elif kind < 0.38:
        sheet.frame(band, random.uniform(1, 4), type.ink)
    elif kind < 0.48:
        sheet.rule((left, band[3], right, band[3]), random.uniform(1, 5), type.ink)
    align = random.choice(["start", "centre"])
    for row in range(lines):
        middle, share = top + pad + (row + 0.5) * type.pitch * type.size, random.uniform(0.35, 1)
        ends = set_line(sheet, type, left + pad, right - pad, middle, align, share)
        if kind > 0.88:
            underline(sheet, type, *ends, middle)
    return band[3] + pad


def _ground(sheet: Sheet, area: Area) -> float:
    """Lay a plain or patterned ground, and give its shade."""
    random, under = sheet.random, sheet.grey[sheet.window(area)]
    shade = random.choice([random.uniform(0, 255), random.uniform(0, 90), random.uniform(190, 250)])
    if min(under.shape) > 4:
        under[:] = pictures.surface(under.shape, random, shade, random.choice([0, 0, 6, 18, 35]))
    return shade


def items(sheet: Sheet, type: Type, area: Area) -> float:
    """A list, with bullets or with numbers that belong to their lines."""
    random, size = sheet.random, type.size
    left, top, right, bottom = area
    if right - left < 12 * size:
        return top
    bullet = pictures.symbol(size * random.uniform(0.33, 1.05), random, pictures.BULLETS)
    numbered, inset = random.random() < 0.35, size * random.uniform(0, 2)
    hang = bullet.shape[1] + size * random.uniform(0.45, 2.2)
    hang = size * random.uniform(2.2, 3.2) if numbered else hang
    rtl, step, apart = type.case.rtl, type.pitch * size, size * random.choice([0, 0, 0.5, 1])
    for _ in range(random.randint(2, 7)):
        if top + step > bottom:
            break
        middle = top + step / 2
        body = (
            (left, top, right - inset - hang, bottom) if rtl else (left + inset + hang, *area[1:])
        )
        for row in range(lines := random.choice([1, 1, 1, 2, 3])):
            if top + step <= bottom:
                share = random.uniform(0.3, 1) if row == lines - 1 else 1
                set_line(sheet, type, body[0], body[2], top + step / 2, "start", share)
                top += step
        if numbered:
            number = sheet.compose(replace(type, kind="figures"), hang - 0.5 * size, most=1)
            line = np.zeros((len(number), round(hang) + 2), np.uint8)
            line[:, slice(-number.shape[1], None) if rtl else slice(number.shape[1])] = number
            sheet.write(line, type, body[2] - 2 if rtl else left + inset, middle)
        else:
            x = right - inset - bullet.shape[1] / 2 if rtl else left + inset + bullet.shape[1] / 2
            sheet.stamp(bullet, x - bullet.shape[1] / 2, middle - len(bullet) / 2, type.ink)
            reach = max(0.35 * size, bullet.shape[1] / 2)
            sheet.mark("bullet", (x - reach, middle - reach, x + reach, middle + reach))
        top += apart
    return top


def table(sheet: Sheet, type: Type, area: Area) -> float:
    random = sheet.random
    type = replace(type, size=type.size * random.uniform(0.8, 1), kind="plain")
    size, (left, top, right, bottom) = type.size, area
    count = min(random.randint(2, 9), int((right - left) / (5.5 * size)))
    if count < 2:
        return top
    shares = np.array([random.choice([0.2, 0.5, 1, 3]) for _ in range(count)])
    widths = 4 * size + (right - left - 4 * size * count) * shares / shares.sum()
    edges = (left + np.r_[0, widths.cumsum()]).tolist()
    uprights = random.random() < 0.6
    levels = random.random() < (0.85 if uprights else 0.35)
    pad = size * (random.uniform(0.15, 0.9) if uprights else random.uniform(0.8, 1.4))
    figures = [random.random() < (0.75 if width < 8 * size else 0.25) for width in widths]
    aligns = [random.choice(["start", "centre", "end" if f else "start"]) for f in figures]
    thickness = random.uniform(0.7, 3)
    dash = random.choice([0] * 14 + [4, size * random.uniform(0.6, 1), size * type.pitch])
    rule_ink = random.choice([type.ink, type.ink, (type.ink + sheet.shade_at(area)) / 2])
    air, step = size * random.uniform(0, 1.2) * (levels or random.random() < 0.4), type.pitch * size
    tinted, wraps = random.choice([0, 0, 1, 2]), random.choice([1, 1, 2, 3])
    rules, first = [(left, top, right, top)], top
    for row in range(random.randint(2, 22)):
        lines = random.randint(1, wraps)
        end = top + lines * step + air
        if end > bottom:
            break
        own = replace(type, bold=1) if row == 0 and random.random() < 0.5 else type
        if (tinted and row == 0) or (tinted == 2 and row % 2 == 0):
            shade = sheet.shade_at(area)
            shade = random.uniform(0, 240) if row == 0 else shade + (25 if shade < 128 else -28)
            sheet.fill((left, top, right, end), shade)
            own = replace(own, ink=contrasting(sheet, shade))
        kept = [0, *(i for i in range(1, count) if random.random() > (0.05 if row else 0.2)), count]
        for i, j in pairwise(kept):
            numeric = figures[i] and row > 0
            cell = replace(own, kind="figures") if numeric else own
            used = 0 if random.random() < 0.1 else 1 if numeric else random.randint(1, lines)
            for line in range(used):
                middle = (top + end) / 2 + (line - (used - 1) / 2) * step
                most = 1 if numeric else 99 if line < used - 1 else random.choice([1, 2, 3, 99])
                set_line(sheet, cell, edges[i] + pad, edges[j] - pad, middle, aligns[i], most=most)
        rules += [(edges[i], top, edges[i], end) for i in kept if uprights]
        if levels or (row == 0 and random.random() < 0.7):
            rules.append((left, end, right, end))
        top = end
    if top > first and (levels or uprights or random.random() < 0.6):
        for rule in [*rules, (left, top, right, top)]:
            sheet.rule(rule, thickness, rule_ink, dash)
    return top + size


def verse(sheet: Sheet, type: Type, area: Area) -> float:
    random, (left, top, right, bottom) = sheet.random, area
    gap = type.size * random.uniform(2.2, 7)
    half = min((right - left - gap) / 2, type.size * random.uniform(12, 24))
    centre, step = (left + right) / 2, type.size * type.pitch * random.uniform(1, 1.4)
    for _ in range(random.randint(1, 10) if half > 8 * type.size else 0):
        if top + step <= bottom:
            for start in centre - gap / 2 - half, centre + gap / 2:
                set_line(sheet, type, start, start + half, top + step / 2, "justify")
            top += step
    return top


def contents(sheet: Sheet, type: Type, area: Area) -> float:
    """Entries and page numbers, mostly with dots between them."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    period, dot = (
        size * random.uniform(0.5, 0.95) ** 2.2,
        max(size * random.uniform(0.09, 0.19), 1.2),
    )
    dotted, step = random.random() < 0.85, size * type.pitch * random.uniform(1, 1.3)
    clear, drop = size * random.uniform(0.1, 0.8), size * random.uniform(0.15, 0.42)
    dashes = random.choice([1] * 6 + [2])
    for _ in range(random.randint(1, 14) if right - left > 22 * size else 0):
        if top + step > bottom:
            break
        middle, share = top + step / 2, random.uniform(0.15, 1 - 10 * size / (right - left))
        entry = set_line(sheet, type, left, right, middle, "start", share)
        room = (left, left + 3 * size) if type.case.rtl else (right - 3 * size, right)
        number = set_line(sheet, replace(type, kind="figures"), *room, middle, "end", most=1)
        start, end = min(entry[1], number[1]) + clear, max(entry[0], number[0]) - clear
        if dotted and end - start > 2 * size:
            dots = np.arange(round(end - start)) % period < dot * dashes
            row = np.tile(dots.astype(np.uint8) * 255, (max(round(dot), 1), 1))
            sheet.stamp(row, start, middle + drop - dot / 2, type.ink)
            sheet.mark("leader", (start, middle - 0.2 * size, end, middle + 0.6 * size))
        top += step
    return top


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


def scattered(sheet: Sheet, type: Type, area: Area) -> float:
    """A row of short texts far apart: a running header, a form, answers, or buttons with icons."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    count = min(random.randint(1, 5), int((right - left) / (10 * size)))
    height, buttons = size * random.uniform(2, 3.5), random.random() < 0.3
    if top + height > bottom:
        return top
    for start, end in pairwise(np.linspace(left, right, count + 1)):
        own = replace(type, kind="figures") if random.random() < 0.3 else type
        if buttons:
            button = (start + size / 3, top + size / 5, end - size / 3, top + height - size / 5)
            own = replace(own, ink=contrasting(sheet, _ground(sheet, button)))
        start, end = start + APART * size / 2, end - APART * size / 2
        if random.random() < 0.2:
            icon = pictures.symbol(size * random.uniform(1.1, 1.7), random)
            sheet.stamp(icon, start, top + (height - len(icon)) / 2, own.ink)
            start += 2.4 * size
        most = 1 if own.kind == "figures" else random.randint(1, 5)
        align = random.choice(["start", "centre", "end"])
        set_line(sheet, own, start, end, top + height / 2, align, most=most)
    return top + height


def notes(sheet: Sheet, type: Type, area: Area) -> float:
    left, top, right, bottom = area
    third, row = (right - left) / 3, top + type.size
    ends = (right - third, right) if type.case.rtl else (left, left + third)
    sheet.rule((ends[0], row, ends[1], row), sheet.random.uniform(1, 2), type.ink)
    small = replace(type, size=type.size * sheet.random.uniform(0.62, 0.85))
    top = row + type.size * 0.3
    for _ in range(sheet.random.randint(1, 5)):
        top = paragraph(sheet, small, (left, top, right, bottom), sheet.random.randint(1, 2))
    return top


def panel(sheet: Sheet, type: Type, area: Area) -> float:
    """Text in a frame or on a ground of its own."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    box = (left, top + size / 2, right, min(bottom, top + size * random.uniform(6, 22)))
    if box[3] - box[1] < 5 * size or right - left < 12 * size:
        return top
    if filled := random.random() < 0.65:
        type = replace(type, ink=contrasting(sheet, _ground(sheet, box)))
    if not filled or random.random() < 0.3:
        sheet.frame(box, random.uniform(1, 5), type.ink, random.choice([0, 0, 0, 14]))
    pad = size * random.uniform(0.4, 1.6)
    paragraph(sheet, type, (left + pad, box[1] + pad / 2, right - pad, box[3] - pad / 2), 12)
    return box[3] + size / 2


def folio(sheet: Sheet, type: Type, area: Area) -> float:
    """A page number or a word that stands all alone, or a faint line of very small print."""
    random, size, (left, top, right, bottom) = sheet.random, type.size, area
    middle = top + size * random.uniform(1.5, 9)
    if middle + size > bottom:
        return top
    align, kind = random.choice(["start", "centre", "centre", "end"]), random.random()
    if kind < 0.8:
        own = replace(type, size=size * random.uniform(0.8, 1.15), guest=None)
        own = replace(own, kind="figures") if kind < 0.7 else own
        set_line(sheet, own, left, right, middle, align, most=1)
    else:
        paper = sheet.shade_at((left, top, right, middle + size))
        ink = paper + (type.ink - paper) * random.uniform(0.35, 1)
        own = replace(type, size=max(size * random.uniform(0.3, 0.6), min(size, 5)), ink=ink)
        set_line(sheet, own, left, right, middle, align, most=random.randint(2, 9))
    return middle + size * random.uniform(1.5, 9)


def blank(sheet: Sheet, type: Type, area: Area) -> float:
    return area[1] + type.size * sheet.random.uniform(1, 14)


Block = Callable[[Sheet, Type, Area], float]
BLOCKS: dict[Block, float] = {
    paragraph: 9,
    heading: 3,
    items: 3.5,
    table: 2.6,
    verse: 0.8,
    contents: 1.5,
    figure: 2.8,
    ornament: 1.4,
    scattered: 2,
    notes: 0.6,
    panel: 0.9,
    folio: 2.5,
    blank: 1,
}
