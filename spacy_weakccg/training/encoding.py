"""The pretrained encoder that a component learns from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ..encoders.cache import cache_folder
from ..errors import WeakCCGError
from ..universal.encoder_head import load_head
from .data import TrainingData
from .inputs import Files
from .pretrained import has_only_an_encoder
from .reader import Reader
from .tasks import Method, Task


def with_encoder(data: TrainingData, files: Files, reader: Reader) -> TrainingData:
    if not files.encoder:
        if files.keep_encoder or files.encoder_head:
            raise WeakCCGError("--keep-encoder and --encoder-head need --encoder. Pass that too.")
        return data
    head = Path(files.encoder_head) if files.encoder_head else None
    encoder = reader.encoder(files.encoder)
    return replace(data, encoder=encoder, keep_encoder=files.keep_encoder, encoder_head=head)


def check_heads(tasks: Iterable[Task]) -> None:
    """Now, and not once the text has been encoded and the tagger trained."""
    datasets = [task.data for task in tasks if _needs_head(task)]
    for encoder, head in dict.fromkeys((data.encoder, data.encoder_head) for data in datasets):
        if encoder:
            load_head(encoder, head)


def encoder_lines(tasks: Iterable[Task]) -> Iterator[str]:
    """For the plan. How well it knows the language is judged only once there is a tagger."""
    last = {t.data.encoder: t for t in sorted(tasks, key=_needs_head) if t.data.encoder}
    for encoder, task in last.items():
        words = [word for sentence in task.data.sentences for word in sentence.words]
        pieces = encoder.pieces(words).sum() / max(len(words), 1)
        yield f"{encoder.name}: {pieces:.1f} pieces a word; vectors are cached in {cache_folder()}"
        if not _needs_head(task):
            yield "no parser here learns from parts of speech, so it has no head and is not kept"
            continue
        yield f"its head is {task.data.encoder_head or 'the shipped one'}"
        yield "it is weighed by how well it agrees with the tagger, on the words or their glosses"
        if task.data.keep_encoder:
            yield "it is kept, so the pipeline will need it and the `encoder` extra"
        else:
            yield "it only teaches, so the pipeline will not need it"


def _needs_head(task: Task) -> bool:
    if task.ccg:
        return task.method is not Method.GIVEN
    return not task.morphology and has_only_an_encoder(task.data)
