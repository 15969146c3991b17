from cursive.evaluation import evaluate
from cursive.exemplars.gathering import scanned_lines
from cursive.paper.lines import find_lines
from cursive.paper.reader import PaperReader
from cursive.paper.training import average_letters
from cursive.sources import list_images, load_image


def test_a_book_is_read_with_prototypes_averaged_from_its_scans(data):
    book = data("lines", "ar-buldan")
    reader = PaperReader(average_letters([], scanned_lines([book / "train"], "ar", print), "ar"))
    paths = list_images(book / "test")[:20]
    truths = [path.with_suffix(".gt.txt").read_text("utf-8") for path in paths]
    texts = [reader.read_lines([load_image(path)])[0].text for path in paths]
    assert evaluate(zip(truths, texts, strict=True)).cer < 20


def test_blank_rows_give_the_lines_of_a_clean_scan(data):
    assert len(find_lines(load_image(data("pages", "asma-300dpi.tif")))) == 14
