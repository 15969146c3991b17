"""Text in rows: tables, contents, forms and buttons."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from recipes.finder import pictures
from recipes.finder.prose import contrasting, lay_ground, set_line
from recipes.finder.sheet import Area, Sheet, Type

APART = 3.2  # text sizes; a gap this wide always parts a line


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
            own = replace(own, ink=contrasting(sheet, lay_ground(sheet, button)))
        start, end = start + APART * size / 2, end - APART * size / 2
        if random.random() < 0.2:
            icon = pictures.symbol(size * random.uniform(1.1, 1.7), random)
            sheet.stamp(icon, start, top + (height - len(icon)) / 2, own.ink)
            start += 2.4 * size
        most = 1 if own.kind == "figures" else random.randint(1, 5)
        align = random.choice(["start", "centre", "end"])
        set_line(sheet, own, start, end, top + height / 2, align, most=most)
    return top + height
