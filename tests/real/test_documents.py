import pytest

from benchmarks.documents import score_folder
from benchmarks.scoring import summarise


@pytest.mark.parametrize(
    ("lang", "cer", "missed"), [("fa", 2.55, 6.5), ("ar", 8.6, 8.1), ("en", 8.6, 3.9)]
)
def test_whole_documents_read_as_well_as_they_did(data, lang, cer, missed):
    score = summarise(score_folder(data("documents", lang), lang).values())
    assert score.cer < cer
    assert score.missed < missed
