"""What the paper leaves open, and what is chosen here."""

# "Lines are separated by rows of white pixels", but so is a row of dots from its letters.
LOW_BAND = 0.5  # of the usual band's height; a lower band of rows holds only dots
