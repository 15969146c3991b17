import cv2
import numpy as np
import pytest

from cursive.layout.enhance import dark_on_light, enhance


def shaded(page):
    light = np.linspace(1, 0.45, page.shape[1])
    return (70 + page * 0.65) * light + np.random.default_rng(0).normal(0, 4, page.shape)


def faded(page):
    return 170 + page * 0.22


def negative(page):
    return 255 - page


def showing_through(page):
    back = cv2.GaussianBlur(page[::-1, ::-1], (0, 0), 1.5)
    return page * (0.7 + 0.3 * back / 255)


def bordered(page):
    page = 70 + page * 0.6
    page[:, :70] = page[-150:] = page[:12] = 8
    return page


def stained(page):
    stain = cv2.circle(np.ones(page.shape, np.float32), (600, 350), 150, 0.6, -1)
    return page * cv2.GaussianBlur(stain, (0, 0), 8)


def with_a_dark_band(page):
    page = page.copy()
    page[100:420, 60:1140] = 255 - page[100:420, 60:1140]
    return page


@pytest.mark.parametrize(
    "damage", [shaded, faded, negative, showing_through, bordered, stained, with_a_dark_band]
)
def test_the_ink_of_a_damaged_page_comes_back(prose, damage):
    ink = prose.image < 128
    found = enhance(damage(prose.image).clip(0, 255).astype(np.uint8)) < 128
    assert (found != ink).sum() < 0.15 * ink.sum()


@pytest.mark.parametrize("halftone", [False, True])
def test_a_photograph_leaves_no_ink_and_the_text_stays(prose, halftone):
    tones = np.random.default_rng(0).integers(0, 220, (14, 20), np.uint8)
    page = prose.image.copy()
    page[700:1120, 300:900] = cv2.resize(tones, (600, 420), interpolation=cv2.INTER_CUBIC)
    if halftone:
        screen = np.tile([[32, 160], [224, 96]], (210, 300))
        page[700:1120, 300:900] = 255 * (page[700:1120, 300:900] > screen)
    enhanced = enhance(page)
    assert enhanced[690:].min() > 200
    assert np.array_equal(enhanced[:690], enhance(prose.image)[:690])


def test_a_tight_line_is_inverted_only_if_it_is_light_on_dark(prose):
    left, top, right, bottom = prose.boxes[0]
    line = prose.image[top:bottom, left:right]
    assert np.array_equal(dark_on_light(line), line)
    assert np.array_equal(dark_on_light(255 - line), line)
