"""What the paper leaves open, and what is chosen here. Its words are in quotation marks."""

# "The image is also binarized": at Otsu's threshold.

# "Lines are separated by rows of white pixels", but so is a row of dots from its letters.
LOW_BAND = 0.5  # of the usual band's height; a lower band of rows holds only dots

# The paper scans one size of type at 150 dpi. Here a page is scaled to one size, at which each
# pixel is an input bit. All lengths below are in those pixels.
ALEF = 20  # the height of an alef above the baseline
BASELINE_ROW, ROWS = 29, 46
CELL_BLUR, CELL_INK = 0.7, 0.15  # a bit is set if this much of the area around it is ink
BASELINE_INK = 0.6  # of the fullest row's ink; the rows of the joining stroke hold as much
SAME_HEIGHT = 0.1  # upright strokes whose heights differ by a smaller share are of one kind

# "Each word is distinguished by the columns of spaces at its sides", which are wider than the gaps
# inside it. Otsu's threshold parts a line's gaps into the two kinds, within these limits.
WORD_GAP = 5, 25

# "The rise and fall of the histogram": it has risen where it is this far above the joining stroke.
RISE = 2
STROKE = 0.25  # the quantile of the inked columns that gives that stroke's thickness

# "Each character may be accompanied by a number of columns of pixels from its adjacent left or
# right character." A window holds these columns before the rise, and this many estimated widths
# after it. The rest of its COLUMNS are blank.
LEAD, REACH, COLUMNS = 4, 1.3, 32

# "The actual character limits differ from the estimated separation borders."
OVERSHOOT = 3  # a cut may pass the next letter's rise by this much
REMNANT = 3  # no letter begins this near to the left end of a word

# A class is a letter in one of the four forms of the paper's table 1, a lam-alef, a digit or a
# sign. "Averaging" samples of bits is taking the majority of each. A tie goes to the first class.


def epsilon(classes: int) -> float:
    """MAXNET's inhibition, of which the paper asks only ε < 1/M."""
    return 1 / (classes + 1)
