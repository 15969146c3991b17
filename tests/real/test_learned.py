import pytest

from cursive.evaluation import evaluate
from cursive.learned.reader import LearnedReader
from cursive.readers import load_reader
from cursive.script.transcripts import read_transcript
from cursive.sources import list_images, load_image
from cursive.training.adapt import adapt

# The figures in docs/using/accuracy.md, with a little room for another processor's rounding.
CEILINGS = {
    "ar-adab": 1.4,
    "ar-buldan": 0.15,
    "ar-hayawan": 1.7,
    "ar-journals": 2.3,
    "ar-kamil": 2.85,
    "ar-muntazam": 2.65,
    "en-print": 1.0,
    "en-typewriter": 3.85,
    "fa-fihi": 4.0,
    "fa-gulistan": 3.6,
    "ur-nastaliq": 14.6,
}


def error_rate(reader, folder):
    paths = list_images(folder)
    truths = [read_transcript(path.with_suffix(".gt.txt")) for path in paths]
    texts = [reader.read_lines([load_image(path)])[0].text for path in paths]
    return evaluate(zip(truths, texts, strict=True)).cer


@pytest.mark.parametrize("book", CEILINGS)
def test_the_bundled_models_keep_their_accuracy(data, book):
    assert error_rate(load_reader(book[:2]), data("lines", book, "test")) <= CEILINGS[book]


def test_a_short_training_on_metal_type_lowers_the_error(data):
    book = data("lines", "ar-hayawan")
    outcome = adapt(load_reader("ar").model, [book / "train"], steps=200)
    assert error_rate(LearnedReader(outcome.model), book / "test") <= 0.95


def test_a_few_lines_of_a_manuscript_lower_the_error(data):
    book = data("lines", "fa-manuscripts")
    outcome = adapt(load_reader("fa").model, [book / "train"])
    assert error_rate(LearnedReader(outcome.model), book / "test") <= 26
