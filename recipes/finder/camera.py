"""Scan or photograph a drawn sheet, and carry its labels through the same distortion."""

from random import Random

import cv2
import numpy as np

from cursive.document import Grey
from cursive.finding.network import CELL, COARSE, FINE, FINE_CELL
from cursive.rendering.scan import noise
from hamnet.layers import Floats
from recipes.finder import pictures
from recipes.finder.pages import SIDE
from recipes.finder.sheet import OVERSAMPLING, STEPS_AN_OCTAVE, Sheet

IMAGE_SIDE = SIDE // OVERSAMPLING
GRID = IMAGE_SIDE // CELL


def capture(sheet: Sheet) -> tuple[Grey, Grey, Grey]:
    """The image, and its FINE and COARSE labels."""
    random = sheet.random
    photo = random.random() < 0.3
    page = _press(sheet)
    if random.random() < (0.5 if photo else 0.15):
        page = _shade_edges(page, random)
    places = _distortion(random, photo)
    at = cv2.resize(places, (SIDE, SIDE))
    image = _halve(cv2.remap(page, at, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE))
    at = cv2.resize(places, (IMAGE_SIDE, IMAGE_SIDE))
    outside = np.maximum(np.abs(at[..., 0] - SIDE / 2), np.abs(at[..., 1] - SIDE / 2)) > SIDE / 2
    if outside.any():
        image[outside] = _desk(random, photo, float(np.median(page[::16, ::16])))[outside]

    def label(name: str, cell: int) -> Grey:
        side = IMAGE_SIDE // cell
        if name in ("octaves", "sideways", "light"):
            return cv2.remap(sheet.labels[name], places, None, cv2.INTER_NEAREST)
        full = cv2.remap(sheet.labels[name], at, None, cv2.INTER_LINEAR)
        return cv2.resize(full, (side, side), interpolation=cv2.INTER_AREA)

    coarse = {name: label(name, CELL) for name in COARSE}
    shrink = np.hypot(*np.gradient(places, axis=0).transpose(2, 0, 1)) / (CELL * OVERSAMPLING)
    octaves = np.clip(coarse["octaves"] - STEPS_AN_OCTAVE * np.log2(shrink), 1, 255)
    coarse["octaves"] = np.where(coarse["octaves"] > 0, octaves.round(), 0).astype(np.uint8)
    fine = np.stack([label(name, FINE_CELL) for name in FINE])
    return _expose(image, sheet, photo), fine, np.stack(list(coarse.values()))


def _halve(image: Floats) -> Floats:
    return cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def _press(sheet: Sheet) -> Floats:
    """Sometimes ink the page unevenly."""
    random, page = sheet.random, sheet.grey
    paper = float(np.median(page[::16, ::16]))
    if random.random() < 0.2:
        fading = 0.25 * noise(page.shape, random.choice([1.2, 2.5, 6]), sheet.rng) + 0.85
        page = paper + (page - paper) * fading.clip(0.2, 1.1)
    return page


def _shade_edges(page: Floats, random: Random) -> Floats:
    """The shadow of a binding, or the black beyond a scanned leaf."""
    place = random.choice([0, SIDE, 0, SIDE, random.uniform(0.2, 0.8) * SIDE])
    inner = 0 < place < SIDE
    width = random.uniform(30, 120) if inner else random.choice([8, 20, 60, 150])
    depth = random.uniform(0.15, 0.45) if inner or width > 20 else random.uniform(0.5, 1)
    light = 1 - depth * np.exp(-np.abs(np.arange(SIDE, dtype="f") - place) / width)
    return page * (light if random.random() < 0.75 else light[:, None])


def _distortion(random: Random, photo: bool) -> Floats:
    """For each coarse cell of the image, the (x, y) on the sheet that it shows."""
    v, u = (np.mgrid[:GRID, :GRID] + 0.5) / GRID * 2 - 1
    if photo:
        depth = 1 + random.gauss(0, 0.07) * u + random.gauss(0, 0.09) * v
        zoom = random.uniform(0.9, 1.35)
        u, v = zoom * u / depth + random.gauss(0, 0.1), zoom * v / depth + random.gauss(0, 0.1)
    elif random.random() < 0.25:
        zoom = random.uniform(0.8, 1.15)
        u, v = zoom * u + random.gauss(0, 0.06), zoom * v + random.gauss(0, 0.06)
    spread = random.choice([2, 5, 11] if photo else [0, 0, 0.5, 1, 2, 7])
    angle = np.radians(random.gauss(0, spread))
    u, v = u * np.cos(angle) - v * np.sin(angle), u * np.sin(angle) + v * np.cos(angle)
    if random.random() < (0.6 if photo else 0.08):
        binding = np.exp(-np.abs(u - random.choice([-1, 1, -1, 1, 0])) / random.uniform(0.2, 0.7))
        v = v + binding * (random.gauss(0, 0.05) + random.gauss(0, 0.06) * v)
        v = v + random.uniform(0, 0.015) * np.sin(
            u * random.uniform(2, 6) + v * 2 + random.random()
        )
    return ((np.dstack([u, v]) + 1) * SIDE / 2 - 0.5).astype(np.float32)


def _desk(random: Random, photo: bool, paper: float) -> Floats:
    shape = (IMAGE_SIDE, IMAGE_SIDE)
    if not photo:
        return np.full(shape, random.choice([paper, paper, 255, 0, 40]), np.float32)
    desk = pictures.surface(shape, random, random.uniform(20, 230), random.uniform(3, 30))
    if random.random() < 0.6:
        things = pictures.leaves(shape, random, random.choice([5, 20, 100]), 128) - 128
        desk += cv2.GaussianBlur(things, (0, 0), random.uniform(0.4, 2))
    return desk


def _expose(image: Floats, sheet: Sheet, photo: bool) -> Grey:
    random = sheet.random
    if photo:
        light = 1 + random.uniform(0.03, 0.16) * pictures.clouds(image.shape, random, 90)
        if random.random() < 0.3:
            shadow = (pictures.clouds(image.shape, random, 150) > 0.5).astype(np.float32)
            light *= 1 - random.uniform(0.15, 0.5) * cv2.blur(shadow, (random.randint(3, 40),) * 2)
        image = image * light * random.uniform(0.55, 1)
    if random.random() < 0.4:
        image = cv2.GaussianBlur(image, (0, 0), random.uniform(0.3, 0.9))
    if random.random() < 0.35:
        image = image + random.uniform(1, 6) * noise(image.shape, 0, sheet.rng)
    grey = image.clip(0, 255).astype(np.uint8)
    if random.random() < 0.2:
        coded = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, random.randint(30, 85)])[1]
        grey = cv2.imdecode(coded, cv2.IMREAD_GRAYSCALE)
    return grey
