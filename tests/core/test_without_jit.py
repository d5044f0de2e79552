import os
import subprocess
import sys

SCRIPT = """
import spacy
nlp = spacy.blank("xx")
tagger, parser = nlp.add_pipe("weak_tagger"), nlp.add_pipe("weak_ccg_parser")
text = ["the dog sees a cat".split(), "a cat sleeps".split()]
tags = dict(the="DET", a="DET", dog="NOUN", cat="NOUN", sees="VERB", sleeps="VERB")
tagger.fit(text, {word: [tag] for word, tag in tags.items()})
parser.fit(text)
print(*(token.dep_ for token in nlp("the dog sees a cat")))
"""


def test_the_default_pipeline_trains_and_parses_in_plain_python():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)
    assert printed.split() == ["det", "nsubj", "ROOT", "det", "obj"]
