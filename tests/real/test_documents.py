import pytest

from benchmarks.documents import score_folder
from benchmarks.scoring import summarise


@pytest.mark.parametrize(
    ("lang", "cer", "missed"), [("fa", 4.8, 11), ("ar", 10, 9.5), ("en", 10.5, 4)]
)
def test_whole_documents_read_as_well_as_they_did(data, lang, cer, missed):
    score = summarise(score_folder(data("documents", lang), lang).values())
    assert score.cer < cer
    assert score.missed < missed
