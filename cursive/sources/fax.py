"""Check fax coding (ITU-T T.4 and T.6) without drawing it.

libtiff and PDFium carry on after a bad code, with nonsense or nothing for the rest of the page.
A row is sound if its codes exist and its runs add up to the page's width. This is plain Python,
since Numba would take as long to load as twenty pages take to check, and 100 MB.
"""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

# For runs of 0 to 63 pixels and then of 64, 128, ... 2560, of which the colours share the last 13.
WHITE_CODES = """
    00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100
    110101 101010 101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011
    0100100 0011000 00000010 00000011 00011010 00011011 00010010 00010011 00010100 00010101
    00010110 00010111 00101000 00101001 00101010 00101011 00101100 00101101 00000100 00000101
    00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 01011001
    01011010 01011011 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111
    00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010
    011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011
    010011000 010011001 010011010 011000 010011011
"""
BLACK_CODES = """
    0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100
    00000111 000011000 0000010111 0000011000 0000001000 00001100111 00001101000 00001101100
    00000110111 00000101000 00000010111 00000011000 000011001010 000011001011 000011001100
    000011001101 000001101000 000001101001 000001101010 000001101011 000011010010 000011010011
    000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010
    000011011011 000001010100 000001010101 000001010110 000001010111 000001100100 000001100101
    000001010010 000001010011 000000100100 000000110111 000000111000 000000100111 000000101000
    000001011000 000001011001 000000101011 000000101100 000001011010 000001100110 000001100111
    0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101
    0000001101100 0000001101101 0000001001010 0000001001011 0000001001100 0000001001101
    0000001110010 0000001110011 0000001110100 0000001110101 0000001110110 0000001110111
    0000001010010 0000001010011 0000001010100 0000001010101 0000001011010 0000001011011
    0000001100100 0000001100101
"""
SHARED_CODES = """
    00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101
    000000010110 000000010111 000000011100 000000011101 000000011110 000000011111
"""
LONGEST_CODE = 13
EOL_BITS = 12  # Eleven zeros and a one end a line, and twice that a Group 4 page.
LINE_NOISE = 0.05  # Of its rows: what a telephone line may spoil of a fax that is still legible.
BAD = -1

# A vertical mode is the side to which an edge lies of the one above it, plus 3.
HORIZONTAL, PASS, NO_MODE = 7, 8, 9
MODE_CODES = ("0000010", "000010", "010", "1", "011", "000011", "0000011", "001", "0001")
MODE_LENGTHS = tuple(map(len, MODE_CODES))


def check_fax(strips: Iterable[tuple[bytes, int]], columns: int, k: int, aligned: bool) -> None:
    """Raise a ValueError if a picture's strips, each its bytes and its rows, are damaged.

    `k` is as in PDF: below 0 for Group 4, 0 for Group 3 and above 0 for its two-dimensional form.
    `aligned` rows start on whole bytes.
    """
    lost = total = 0
    for content, rows in strips:
        lost += rows - _Strip(content, columns).sound_rows(rows, k, aligned)
        total += rows
    if lost > (1 if k < 0 else LINE_NOISE * total):
        raise ValueError(f"{lost} of {total} rows have a bad Group {4 if k < 0 else 3} code")


def _by_next_bits(codes: Sequence[str]) -> NDArray[np.uint8]:
    """For any 13 bits, the index of the code that they begin with, or `len(codes)`."""
    table = np.full(1 << LONGEST_CODE, len(codes), np.uint8)
    for index, code in enumerate(codes):
        first, last = (int(code.ljust(LONGEST_CODE, bit), 2) for bit in "01")
        table[first : last + 1] = index
    return table


@cache
def _runs(colour: int) -> list[tuple[int, int]]:
    """By the next 13 bits: the run, and the length of its code, which is 0 for none."""
    codes = ((WHITE_CODES, BLACK_CODES)[colour] + SHARED_CODES).split()
    entries = [*zip([*range(64), *range(64, 2561, 64)], map(len, codes), strict=True), (0, 0)]
    return [entries[index] for index in _by_next_bits(codes).tolist()]


class _Strip:
    """Places are counted in bits. Past the end all are 0, which is no code."""

    def __init__(self, content: bytes, columns: int) -> None:
        self._end, self._columns = 8 * len(content), columns
        data = np.frombuffer(content + bytes(16), np.uint8).astype(np.uint32)
        triples = data[:-2] << 16 | data[1:-1] << 8 | data[2:]
        windows = np.empty((len(triples), 8), np.uint16)
        for bit in range(8):
            windows[:, bit] = triples >> (24 - LONGEST_CODE - bit) & (1 << LONGEST_CODE) - 1
        self._next_bits = windows.ravel().data
        self._modes = _by_next_bits(MODE_CODES)[windows].tobytes()

    def _peek(self, at: int, bits: int) -> int:
        return self._next_bits[at] >> (LONGEST_CODE - bits)

    def sound_rows(self, rows: int, k: int, aligned: bool) -> int:
        above = [-1, -1, *[self._columns] * 4]
        has_eols = k >= 0 and self._peek(0, EOL_BITS) <= 1
        at = sound = 0
        for _ in range(rows):
            if aligned and not has_eols:
                at = (at + 7) // 8 * 8
            if k >= 0 and (has_eols or self._peek(at, EOL_BITS) <= 1):
                at = self._after_eol(at)
            elif self._peek(at, EOL_BITS) == 1:
                at += EOL_BITS
                if self._peek(at, EOL_BITS) == 1:  # A sheet feeder ends a short page early.
                    return rows
            if at >= self._end:
                break
            changes = [-1, -1]  # of colour; these two keep a search from running off the start
            if k < 0 or (k > 0 and self._peek(at, 1) == 0):
                after = self._relative_row(at + (k > 0), above, changes)
            else:
                after = self._plain_row(at + (k > 0), changes)
            if after != BAD:
                at, sound, above = after, sound + 1, changes + [self._columns] * 4
            elif not has_eols:
                break
        return sound

    def _plain_row(self, at: int, changes: list[int]) -> int:
        """Note one row's `changes`, and give the bit after it."""
        while changes[-1] < self._columns and at != BAD:
            at = self._run(at, max(changes[-1], 0), changes)
        return at if changes[-1] == self._columns else BAD

    def _relative_row(self, at: int, above: list[int], changes: list[int]) -> int:
        """The same for a row that is coded against the one `above`. a0 is as in the standard."""
        modes, columns, a0, b1 = self._modes, self._columns, -1, 2
        while a0 < columns:
            while above[b1] <= a0:
                b1 += 2
            if (mode := modes[at]) == NO_MODE:
                return BAD
            at += MODE_LENGTHS[mode]
            if mode < HORIZONTAL:
                a1 = above[b1] + mode - 3
                if a1 < a0 or a1 < 0:
                    return BAD
                changes.append(a0 := a1)
                b1 -= 1
            elif mode == PASS:
                a0 = above[b1 + 1]
            else:
                if (at := self._run(at, max(a0, 0), changes)) == BAD:
                    return BAD
                if (at := self._run(at, changes[-1], changes)) == BAD:
                    return BAD
                a0 = changes[-1]
        return at if a0 == columns else BAD

    def _run(self, at: int, column: int, changes: list[int]) -> int:
        """Note where the run that starts at `column` ends, and give the bit after its codes."""
        runs, run = _runs(len(changes) % 2), 64
        while run >= 64:
            run, length = runs[self._next_bits[at]]
            if not length:
                return BAD
            column, at = column + run, at + length
        changes.append(column)
        return at

    def _after_eol(self, at: int) -> int:
        while at < self._end and self._peek(at, EOL_BITS) != 1:
            at += 1
        return min(at + EOL_BITS, self._end)
