"""An encoder's files: finding them, fetching them, and telling one encoder from another."""

import hashlib
import json
import os
import re
from importlib.util import find_spec
from pathlib import Path

from ..core.progress import step
from ..errors import WeakCCGError, brief

_LIBRARIES = ("torch", "transformers", "tokenizers", "huggingface_hub", "platformdirs", "psutil")
_WEIGHTS, _INDEX = "model.safetensors", "model.safetensors.index.json"
#: No code and no pickle is ever fetched.
_WANTED = ["config.json", "tokenizer.json", _WEIGHTS, _INDEX, "model-*-of-*.safetensors"]
_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?", re.ASCII)
#: The tensors that stay when a model is saved again without its pooler or its task's head.
_BODY = re.compile(r"\.\d+\.|word_embeddings")
_SAMPLE_BYTES = 4096


def require_extra() -> None:
    if not all(map(find_spec, _LIBRARIES)):
        raise WeakCCGError(
            'An encoder needs the `encoder` extra. In the clone, run: pip install ".[encoder]"'
        )


def find(name: str) -> Path:
    """The folder of this name, or else of the hub's model, which is fetched only the first time."""
    if not os.path.isdir(name) and (os.path.exists(name) or not _HUB_NAME.fullmatch(name)):
        raise WeakCCGError(f"The encoder '{name}' is neither a folder nor a name on the hub.")
    folder = Path(name) if os.path.isdir(name) else _fetched_before(name) or _fetch(name)
    if missing := _missing(folder):
        raise WeakCCGError(
            f"The encoder '{name}' lacks {' and '.join(missing)}. Load it with transformers, and "
            "write the model and its tokenizer to one folder with save_pretrained."
        )
    return folder


def _fetched_before(name: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    try:
        config = try_to_load_from_cache(name, "config.json")
    except ValueError:  # a name that the hub would refuse too
        return None
    is_whole = isinstance(config, str) and not _missing(Path(config).parent)
    return Path(str(config)).parent if is_whole else None


def _fetch(name: str) -> Path:
    from huggingface_hub import errors, snapshot_download

    try:
        with step(f"Downloading {name}"):
            return Path(snapshot_download(name, allow_patterns=_WANTED))
    except errors.GatedRepoError:
        cause = "its owner limits access. Accept its terms on the hub, and run `hf auth login`"
    except (errors.RepositoryNotFoundError, errors.HFValidationError):
        cause = "there is no such folder, and no public model of that name on the Hugging Face hub"
    except Exception as error:  # the hub's HTTP client has errors of its own
        cause = (
            "there is no such folder, and the Hugging Face hub did not deliver it. Check the name "
            f"and the network, or copy the model to a folder and pass that. ({brief(error)})"
        )
    raise WeakCCGError(f"Cannot get the encoder '{name}': {cause}")


def _missing(folder: Path) -> list[str]:
    needed = [folder / "config.json", folder / "tokenizer.json", *weight_files(folder)]
    return [path.name for path in needed if not path.is_file()]


def weight_files(folder: Path) -> list[Path]:
    if (folder / _WEIGHTS).exists() or not (folder / _INDEX).exists():
        return [folder / _WEIGHTS]
    shards = json.loads((folder / _INDEX).read_bytes())["weight_map"].values()
    return [folder / name for name in sorted(set(shards))]


def fingerprint(folder: Path) -> str:
    """A hash of a sample of each tensor, whatever the tensors and their files are called.

    Training changes the whole of a tensor, and hashing a gigabyte would slow every start.
    """
    samples = []
    for path in weight_files(folder):
        size = path.stat().st_size
        with path.open("rb") as file:
            if (data := 8 + int.from_bytes(file.read(8), "little")) > size:
                raise ValueError(f"{path.name} is not a safetensors file")
            for name, tensor in json.loads(file.read(data - 8)).items():
                start, end = tensor["data_offsets"] if name != "__metadata__" else (0, 0)
                if data + end > size:
                    raise ValueError(f"{path.name} is cut short")
                if _BODY.search(name):
                    file.seek(data + start)
                    samples.append(file.read(min(end - start, _SAMPLE_BYTES)))
    if not samples:
        raise ValueError("its weights have no layers")
    return hashlib.sha256(b"".join(sorted(samples))).hexdigest()[:16]
