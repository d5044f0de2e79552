from types import SimpleNamespace

from spacy_weakccg.formats.corpora.row import Row
from spacy_weakccg.review.views import _word


def test_an_own_tag_never_hides_a_corrected_upos():
    model = SimpleNamespace(own_tags={"v.": "VERB"})
    rows = [Row("1", "na", upos=upos, xpos="v.", head="0") for upos in ("VERB", "AUX")]
    views = [_word(row, row, None, model) for row in rows]
    assert [(view["tag"], view["own_tag"]) for view in views] == [("VERB", "v."), ("AUX", None)]
