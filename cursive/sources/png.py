"""Decode the usual PNG of a scan with Rust's decoder, which is three times as fast as Pillow's."""

from PIL import Image

MODES = {b"\x08\x00": "mono", b"\x08\x02": "rgb"}  # by the header's bit depth and colour type


def decoded(opened: Image.Image, content: bytes) -> Image.Image:
    """The pixels of the PNG `content`, or else Pillow's `opened`, which knows every form of it."""
    mode = MODES.get(content[24:26])
    if not mode or opened.has_transparency_data or b"acTL" in content or _has_trailer(content):
        return opened
    from kornia_rs import io

    try:
        pixels = io.decode_image_png_u8(content, opened.size[::-1], mode)
    except Exception:  # Pillow forgives more, and says better what is wrong.
        return opened
    image = Image.fromarray(pixels[..., 0] if mode == "mono" else pixels)
    image.info = opened.info
    return image


def _has_trailer(content: bytes) -> bool:
    """Whether chunks follow the pixels. They could say which way up the picture is."""
    last = content.rfind(b"IDAT")
    after = last + 8 + int.from_bytes(content[last - 4 : last])
    return content[after + 4 : after + 8] != b"IEND"
