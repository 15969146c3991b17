import cv2
import numpy as np


def test_lines_that_touch_are_parted(arabic):
    arabic.paragraph(100, 1100, 150, 3, pitch=34).paragraph(100, 1100, 252, 3, pitch=34)
    assert (arabic.image[150:320] < 128).any(axis=1).all()
    arabic.assert_lines_found()


def test_vowel_marks_make_no_line_of_their_own(arabic):
    arabic.paragraph(100, 1100, 150, 8, pitch=58, vowels=True).assert_lines_found()


def test_a_heading_footnotes_and_a_lone_word_are_lines(arabic):
    arabic.line(300, 900, 150, scale=2.6)
    arabic.paragraph(100, 1100, 280, 8).paragraph(100, 1100, 720, 4, pitch=32, scale=0.65)
    arabic.line(500, 650, 1200, share=0)
    arabic.assert_lines_found()


def test_rules_and_a_frame_are_left_out(prose):
    cv2.rectangle(prose.image, (70, 90), (1103, 640), 0, 3)
    prose.image[700:703, 700:1100] = 0
    prose.assert_lines_found()


def test_an_underline_is_cut_from_the_letters_it_touches(prose):
    prose.image[557:560, 100:1100] = 0
    prose.assert_lines_found()
    assert (prose.strips()[-1].image < 128).mean(axis=1).max() < 0.8


def test_a_line_keeps_its_own_ink_and_none_of_its_neighbours(arabic):
    arabic.line(100, 1100, 200)
    alone = arabic.image.copy()
    arabic.line(100, 1100, 158)
    arabic.line(100, 1100, 242)
    strip = arabic.strips()[1]
    area = np.s_[strip.box.top : strip.box.bottom, strip.box.left : strip.box.right]
    kept, own, everything = strip.image < 128, alone[area] < 128, arabic.image[area] < 128
    assert (kept & own).sum() > 0.93 * (alone < 128).sum()
    assert (kept & ~own).sum() < 0.3 * (everything & ~own).sum()


def test_columns_run_from_the_right_between_a_heading_and_a_full_line(arabic):
    arabic.line(300, 900, 120, scale=1.6)
    arabic.paragraph(620, 1100, 200, 9).paragraph(100, 580, 200, 9)
    arabic.line(100, 1100, 680)
    arabic.assert_lines_found()
    assert [strip.block for strip in arabic.strips()] == [0] + [1] * 9 + [2] * 9 + [3]


def test_a_heading_with_a_space_over_the_gutter_is_not_split(arabic):
    arabic.line(612, 900, 130, scale=1.5, share=0)
    arabic.image[:] = np.roll(arabic.image, 612 - arabic.boxes[0].left, axis=1)
    arabic.line(300, 588, 130, scale=1.5, share=0, same_line=True)
    arabic.paragraph(640, 1100, 200, 9).paragraph(100, 560, 200, 9)
    assert [strip.block for strip in arabic.strips()] == [0] + [1] * 9 + [2] * 9


def test_english_columns_run_from_the_left(english):
    for left in (40, 420, 800):
        english.paragraph(left, left + 350, 150, 7, pitch=42)
    english.assert_lines_found()


def test_a_running_header_is_read_before_both_columns(arabic):
    arabic.line(900, 1100, 80)
    arabic.line(100, 300, 80, same_line=True)
    arabic.paragraph(620, 1100, 200, 9).paragraph(100, 580, 200, 9).assert_lines_found()


def test_the_halves_of_a_verse_stay_on_one_line(arabic):
    for baseline in range(150, 750, 50):
        arabic.line(660, 1050, baseline)
        arabic.line(150, 540, baseline, same_line=True)
    arabic.assert_lines_found()


def test_words_in_the_margin_stay_with_their_lines(arabic):
    for baseline in range(150, 550, 50):
        arabic.line(200, 1100, baseline)
        arabic.line(30, 110, baseline, share=0, same_line=True)
    arabic.assert_lines_found()
