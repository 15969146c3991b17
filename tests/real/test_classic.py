from cursive.evaluation import evaluate
from cursive.readers import load_reader
from cursive.sources import list_images, load_image


def test_clean_modern_type_is_read_from_fonts_alone(data):
    paths = list_images(data("lines", "ar-buldan", "test"))[:20]
    lines = load_reader("ar", "classic").read_lines(list(map(load_image, paths)))
    truths = [path.with_suffix(".gt.txt").read_text("utf-8") for path in paths]
    assert evaluate(zip(truths, (line.text for line in lines), strict=True)).cer < 10
