"""Check fax coding (ITU-T T.4 and T.6) without drawing it.

libtiff and PDFium carry on after a bad code, with nonsense or nothing for the rest of the page.
A row is sound if its codes exist and its runs add up to the page's width.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from hamnet.compiled import kernel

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

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]


def check_fax(strips: Iterable[tuple[bytes, int]], columns: int, k: int, aligned: bool) -> None:
    """Raise a ValueError if a picture's strips, each its bytes and its rows, are damaged.

    `k` is as in PDF: below 0 for Group 4, 0 for Group 3 and above 0 for its two-dimensional form.
    `aligned` rows start on whole bytes.
    """
    lost = total = 0
    for content, rows in strips:
        padded = np.frombuffer(content + bytes(16), np.uint8)
        lost += rows - _sound_rows(padded, 8 * len(content), columns, rows, k, aligned, _runs())
        total += rows
    if lost > (1 if k < 0 else LINE_NOISE * total):
        raise ValueError(f"{lost} of {total} rows have a bad Group {4 if k < 0 else 3} code")


@cache
def _runs() -> Integers:
    """By colour and the next 13 bits: the run, and the length of its code, which is 0 for none."""
    table = np.zeros((2, 1 << LONGEST_CODE, 2), np.int64)
    lengths = [*range(64), *range(64, 2561, 64)]
    for colour, codes in enumerate((WHITE_CODES, BLACK_CODES)):
        for run, code in zip(lengths, (codes + SHARED_CODES).split(), strict=True):
            first, last = (int(code.ljust(LONGEST_CODE, bit), 2) for bit in "01")
            table[colour, first : last + 1] = run, len(code)
    return table


@kernel
def _sound_rows(
    data: Bytes, end: int, columns: int, rows: int, k: int, aligned: bool, runs: Integers
) -> int:
    # Where the colour changes, in the row above and in this one. Empty runs add to the count.
    room = min(2 * columns, end) + 8
    above, changes = np.full(room, columns), np.full(room, columns)
    has_eols = k >= 0 and _peek(data, 0, EOL_BITS) <= 1
    at = sound = 0
    for _ in range(rows):
        if aligned and not has_eols:
            at = (at + 7) // 8 * 8
        if k >= 0 and (has_eols or _peek(data, at, EOL_BITS) <= 1):
            at = _after_eol(data, at, end)
        elif _peek(data, at, EOL_BITS) == 1:
            at += EOL_BITS
            if _peek(data, at, EOL_BITS) == 1:  # A sheet feeder ends a short page early.
                return rows
        if at >= end:
            break
        relative = k < 0 or (k > 0 and _peek(data, at, 1) == 0)
        after = _row(data, at + (1 if k > 0 else 0), end, columns, relative, above, changes, runs)
        if after != BAD:
            at, sound, above, changes = after, sound + 1, changes, above
        elif not has_eols:
            break
    return sound


@kernel
def _row(
    data: Bytes,
    at: int,
    end: int,
    columns: int,
    relative: bool,
    above: Integers,
    changes: Integers,
    runs: Integers,
) -> int:
    """Note one row's `changes`, and give the bit after it. a0 and b1 are as in the standard."""
    a0, count, b1 = -1, 0, 0
    while a0 < columns:
        if at >= end or count > len(changes) - 8:
            return BAD
        mode = _peek(data, at, 7)
        if not relative or mode >> 4 == 1:  # One run, or the two of horizontal mode.
            at += 3 if relative else 0
            for _ in range(2 if relative else 1):
                a0, run = max(a0, 0), 64
                while run >= 64:
                    run, length = runs[count % 2, _peek(data, at, LONGEST_CODE)]
                    if length == 0:
                        return BAD
                    a0, at = a0 + run, at + length
                changes[count], count = a0, count + 1
            continue
        while b1 > 0 and above[b1 - 1] > a0:
            b1 -= 1
        while above[b1] <= a0 or b1 % 2 != count % 2:
            b1 += 1
        if mode >> 3 == 1:  # Pass mode.
            a0, at = above[b1 + 1], at + 4
            continue
        if mode < 2:
            return BAD
        # Vertical mode: 1 is straight below b1; 01x, 00001x and 000001x are 1, 2 and 3 to a side.
        reach, length = (
            (0, 1) if mode >= 64 else (1, 3) if mode >= 32 else (2, 6) if mode >= 4 else (3, 7)
        )
        a1 = above[b1] + (reach if (mode >> (7 - length)) & 1 else -reach)
        if a1 < max(a0, 0):
            return BAD
        a0, at, changes[count], count = a1, at + length, a1, count + 1
    changes[count : count + 4] = columns
    return at if a0 == columns else BAD


@kernel
def _after_eol(data: Bytes, at: int, end: int) -> int:
    while at < end and _peek(data, at, EOL_BITS) != 1:
        at += 1
    return min(at + EOL_BITS, end)


@kernel
def _peek(data: Bytes, at: int, bits: int) -> int:
    byte = at >> 3
    window = (int(data[byte]) << 16) | (int(data[byte + 1]) << 8) | int(data[byte + 2])
    return (window >> (24 - bits - (at & 7))) & ((1 << bits) - 1)
