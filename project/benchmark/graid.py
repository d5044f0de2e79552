"""Subjects and objects in Kalamang's glossed texts, against their author's GRAID labels.

`train` and `parse` get the published table as it is, and no model reads its `graid` column.
"""

import csv
import re
import shlex
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

from ..assets import verify_folder
from ..markdown import table
from .field import run_command

TEXTS, DICTIONARY = Path("field/kalamang/utterances.csv"), Path("lexicons/kalamang/db.sfm")
STORIES = {"dev": ("kasuari", "keluer", "kuawi"), "test": ("monyet", "pitiskiet", "yardakdak")}
KINDS = SUBJECTS, OBJECTS, MARKED = "Subjects", "Objects", "Objects with =at"
#: A form and a function, as in `np.h:a`. The form `0` is not spoken, and `nc` is not analysed.
_ARGUMENT = re.compile(r"(?!0|nc|#)[\w.]+:(?:[sap]|ncs)(?:_\w+)?(?!\w)")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--no-dictionary", action="store_true")
    add("--train", default="", help="further options of train, as in --train='--pos-dict hints'")
    add("--keep", type=Path, help="a folder in which to leave the model and its output")


def main(args: Namespace) -> None:
    for path in (TEXTS, DICTIONARY):
        verify_folder(path, args.data)
    texts = str(args.data / TEXTS)
    options = [] if args.no_dictionary else ["--pos-dict", str(args.data / DICTIONARY)]
    options += ["--lang", "xx", "--raw", texts, *shlex.split(args.train)]
    with TemporaryDirectory() as scratch:
        (folder := Path(args.keep or scratch)).mkdir(parents=True, exist_ok=True)
        model, output = str(folder / "model"), folder / "output.conllu"
        run_command(folder / "train.log", "train", model, *options)
        output.unlink(missing_ok=True)
        run_command(folder / "parse.log", "parse", model, texts, "--output", str(output))
        parsed = labelled_words(output.read_text(encoding="utf-8"))
    with open(texts, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    groups: dict[str, Sequence[str]] = {args.split: STORIES[args.split]}
    if args.split == "test":
        groups["all six"] = (*STORIES["dev"], *STORIES["test"])
    results = []
    for name, stories in groups.items():
        counts = Counter(o for r in rows if r["Text_ID"] in stories for o in outcomes(r, parsed))
        results.append({"Stories": name})
        for kind in KINDS:
            total = counts[kind, True] + counts[kind, False]
            results[-1][kind] = f"{100 * counts[kind, True] / total:.1f}% of {total}"
    print(table(results))


def labelled_words(conllu: str) -> dict[str, list[tuple[str, str]]]:
    """The GRAID label and the relation of each argument, by the ID of its sentence."""
    found: dict[str, list[tuple[str, str]]] = {}
    for line in conllu.splitlines():
        if line.startswith("# sent_id = "):
            words = found[line.partition(" = ")[2]] = []
        elif (cells := line.split("\t"))[0].isdecimal():
            misc = dict(item.partition("=")[::2] for item in cells[9].split("|"))
            if label := _ARGUMENT.match(misc.get("graid", "")):
                words.append((label[0], cells[7].partition(":")[0]))
    return found


def outcomes(
    row: Mapping[str, str], parsed: Mapping[str, Sequence[tuple[str, str]]]
) -> Iterator[tuple[str, bool]]:
    """Each argument's kind, and whether we label it right. One that the output lacks is wrong."""
    forms, labels = row["Analyzed_Word"].split("\t"), row["graid"].split("\t")
    gold = [(i, found[0]) for i, label in enumerate(labels) if (found := _ARGUMENT.match(label))]
    ours = parsed.get(row["ID"], ())
    matcher = SequenceMatcher(None, [label for _, label in gold], [label for label, _ in ours])
    relations = {
        a + k: ours[b + k][1] for a, b, size in matcher.get_matching_blocks() for k in range(size)
    }
    for number, (place, label) in enumerate(gold):
        if not label.partition(":")[2].startswith("p"):
            yield SUBJECTS, relations.get(number) == "nsubj"
            continue
        yield OBJECTS, relations.get(number) == "obj"
        # The clitic ends the phrase, whose words after the head are `rn`.
        rest = takewhile(lambda own: own.lstrip("-=").startswith("rn"), labels[place + 1 :])
        if any(re.search(r"=at\b", form) for form in forms[place : place + 1 + len([*rest])]):
            yield MARKED, relations.get(number) == "obj"
