from project.benchmark.graid import MARKED, OBJECTS, SUBJECTS, labelled_words, outcomes


def test_spoken_arguments_are_scored_and_a_lost_one_is_wrong():
    labels = "## 0.h:a pro.1:s np:p rn =rn v:pred nc_np np:pred np.h:p"
    row = {"ID": "1", "Analyzed_Word": "# ZERO an sor kon =at na x y mat", "graid": labels}
    row = {name: value.replace(" ", "\t") for name, value in row.items()}
    words = [("pro.1:s", "obl"), ("np:p-rn_pro.h:poss", "obj"), ("v:pred", "root")]
    lines = [f"1\t_\t_\t_\t_\t_\t0\t{relation}\t_\tgraid={label}" for label, relation in words]
    parsed = labelled_words("\n".join(["# sent_id = 1", *lines]))
    expected = [(SUBJECTS, False), (OBJECTS, True), (MARKED, True), (OBJECTS, False)]
    assert list(outcomes(row, parsed)) == expected
