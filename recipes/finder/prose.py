"""Running text: paragraphs, headings, lists, verse, notes and page numbers."""

from dataclasses import replace

import numpy as np

from recipes.finder import pictures
from recipes.finder.sheet import Area, Sheet, Type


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
        type = replace(type, ink=contrasting(sheet, lay_ground(sheet, band)))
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


def lay_ground(sheet: Sheet, area: Area) -> float:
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
        type = replace(type, ink=contrasting(sheet, lay_ground(sheet, box)))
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
