"""Learning with the real reader and trainer, on the drawn Persian samples."""

from dataclasses import replace

import pytest
from PIL import Image

from cursive.batch.job import Job
from cursive.errors import UsageError
from cursive.evaluation import evaluate
from cursive.proof.actions import add_line
from cursive.proof.book import Book
from cursive.proof.learning import adopt, learn
from cursive.proof.lessons import write_lessons
from cursive.proof.upright import padded
from cursive.readers import load_reader
from cursive.sources import load_image


def test_a_lesson_shows_its_text_even_on_a_sideways_page(samples, tmp_path, change):
    Image.open(samples / "pages/persian.png").rotate(90, expand=True).save(tmp_path / "turned.png")
    with Book([tmp_path / "turned.png"], tmp_path, Job()) as book:
        change(book, 0, 0, checked=True)
        area = book.proof(0).sheet.in_order()[2].area
        change(book, 0, 2, deleted=True)
        added = add_line(book, 0, padded(area, 10, 5))
        assert book.proof(0).sheet.in_order()[2].id == added
        change(book, 0, 2, checked=True)
        (folder := tmp_path / "lines").mkdir()
        assert write_lessons(book, 0, folder) == 2
    truth = (samples / "pages/persian.gt.txt").read_text("utf-8").splitlines()
    for path, text in zip(sorted(folder.glob("*.png")), [truth[0], truth[2]], strict=True):
        (seen,) = load_reader().read_lines([load_image(path)])
        typed = path.with_suffix(".gt.txt").read_text("utf-8")
        assert evaluate([(text, seen.text), (text, typed)]).cer < 10


def test_learning_makes_a_model_that_reads_on_and_is_remembered(samples, tmp_path, change):
    inputs, stages = [samples / "pages/two-pages.pdf"], []
    with Book(inputs, tmp_path, Job()) as book:
        with pytest.raises(UsageError, match="10 checked lines"):
            learn(book, lambda *stage: None)
        for index, count in (0, 6), (1, 5):
            for place in range(count):
                change(book, index, place, checked=True)
        change(book, 1, 6, text="دست نخورد")
        learned = learn(book, lambda *stage: stages.append(stage), steps=3)
        assert learned.taught >= 10 and learned.tested and stages[-1] == ("Training", 3, 3)
        assert book.settings.learned == (None if learned.is_worse else "1.model")
        assert replace(learned, before=1.0, after=1.5).is_worse
        adopt(book, learned.model)
        revisions = book.revisions.copy()
        assert "دست نخورد" in book.page(1).text and book.page(0).text
        assert book.revisions - revisions == {1: 1}
    with Book(inputs, tmp_path, Job()) as book:
        assert book.settings.path(book.folder) == tmp_path / "proof/models/1.model"
