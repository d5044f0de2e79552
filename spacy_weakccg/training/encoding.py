"""The pretrained encoder that a component learns from."""

from dataclasses import replace
from pathlib import Path

from ..errors import WeakCCGError
from .data import TrainingData
from .inputs import Files
from .reader import Reader


def with_encoder(data: TrainingData, files: Files, reader: Reader) -> TrainingData:
    if not files.encoder:
        if files.keep_encoder or files.encoder_head:
            raise WeakCCGError("--keep-encoder and --encoder-head need --encoder. Pass that too.")
        return data
    head = Path(files.encoder_head) if files.encoder_head else None
    encoder = reader.encoder(files.encoder)
    return replace(data, encoder=encoder, keep_encoder=files.keep_encoder, encoder_head=head)
