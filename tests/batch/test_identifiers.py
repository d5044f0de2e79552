from spacy_weakccg.batch.identifiers import Identifiers


def test_ids_are_the_inputs_own_or_else_numbers():
    names = Identifiers()
    given = [None, "a", "a", "1", "6", None, "a b", "a-2"]
    assert [*map(names.next, given)] == ["1", "a", "a-2", "1-2", "6", "6-2", "a_b", "a-2-2"]


def test_ids_that_the_output_has_are_passed_over():
    names = Identifiers(taken=["a", "a-2", None, "3"])
    assert [*map(names.next, ["a", "b", None])] == ["a-3", "b", "3-2"]


def test_no_id_is_given_twice(rng):
    choices = [None, None, "1", "2", "7", "2-2", "x-3", "a", "a-2"]
    for prefix in ("", "x-"):
        for _ in range(200):
            names = Identifiers(prefix)
            found = [names.next(choices[i]) for i in rng.integers(len(choices), size=12)]
            assert len(set(found)) == len(found)
