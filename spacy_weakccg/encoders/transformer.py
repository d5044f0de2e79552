"""The encoder's lower layers, in PyTorch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import torch
import transformers

from ..core.compute import in_parallel

#: The pieces in a batch, on the CPU and on a GPU.
_CPU_BATCH, _GPU_BATCH = 512, 8192
#: A product of fewer rows is summed in another order, so a smaller batch is repeated.
_LEAST_BATCH = 16


class Transformer:
    def __init__(self, folder: Path, layers: Sequence[int]) -> None:
        self._layers = layers
        self._device = torch.accelerator.current_accelerator(check_available=True)
        with _quiet():  # or it lists the weights of the upper layers, which are left out
            model, report = transformers.AutoModel.from_pretrained(
                folder,
                num_hidden_layers=max(layers),
                dtype=torch.float32,
                use_safetensors=True,
                trust_remote_code=False,
                local_files_only=True,
                output_loading_info=True,
            )
        if missing := [name for name in report["missing_keys"] if "pooler" not in name]:
            raise ValueError(f"its weights lack {min(missing)}")
        self._model = model.eval().to(self._device or "cpu")

    def states(self, rows: Sequence[Sequence[int]]) -> list[np.ndarray]:
        """The vectors of each row's pieces.

        A batch has rows of one length and no padding, and on the CPU it has one thread. So a
        row's vectors depend neither on the other rows nor on the number of cores.
        """
        by_length = defaultdict(list)
        for index, row in enumerate(rows):
            by_length[len(row)].append(index)
        batches = []
        for length, indices in sorted(by_length.items(), reverse=True):
            size = max(1, (_GPU_BATCH if self._device else _CPU_BATCH) // length)
            batches += [indices[i : i + size] for i in range(0, len(indices), size)]

        def run(batch: list[int]) -> np.ndarray:
            pieces = torch.tensor([rows[index] for index in batch], device=self._device)
            pieces = pieces.repeat(-(-_LEAST_BATCH // pieces.numel()), 1)
            with torch.inference_mode():
                states = self._model(input_ids=pieces, output_hidden_states=True).hidden_states
                return torch.stack([states[i] for i in self._layers]).mean(dim=0).cpu().numpy()

        threads = torch.get_num_threads()
        torch.set_num_threads(1)
        try:
            results = list(map(run, batches)) if self._device else in_parallel(run, batches)
        except torch.OutOfMemoryError as error:
            advice = "set CUDA_VISIBLE_DEVICES to nothing to use the CPU"
            raise RuntimeError(f"the GPU has too little memory; {advice}") from error
        finally:
            torch.set_num_threads(threads)
        found = {i: row for batch, own in zip(batches, results) for i, row in zip(batch, own)}
        return [found[index] for index in range(len(rows))]


@contextmanager
def _quiet() -> Iterator[None]:
    logging = transformers.utils.logging
    verbosity, has_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if has_bars:
            logging.enable_progress_bar()
