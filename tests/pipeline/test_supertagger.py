import pytest


def test_the_supertag_is_the_likeliest_candidate(starter):
    doc = starter.get_pipe("weak_supertagger")(starter.make_doc("They saw her walk to the blick."))
    for token in doc:
        probabilities = token._.supertag_probs
        assert probabilities[token._.supertag] == max(probabilities.values())
        assert sum(probabilities.values()) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("name", ["weak_supertagger", "weak_ccg_parser"])
def test_categories_are_spelt_as_in_the_dictionary(blank, name):
    nlp = blank(name, lang="xx")
    nlp.get_pipe(name).fit(["we like it"], {"we": ["NP"], "like": [r"(S\NP/NP)"], "it": ["NP"]})
    assert [token._.supertag for token in nlp("we like it")] == ["NP", r"(S\NP/NP)", "NP"]
