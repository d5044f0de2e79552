"""Sentences' vectors on disk, so that training again does not encode the text again."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from ..core.progress import logger

#: Past this, the oldest sentences go. It holds over a million words at a width of 768.
MOST_BYTES = 2 << 30


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("WEAKCCG_CACHE") or user_cache_path("spacy-weakccg", False))


class VectorCache:
    """Processes may share it. If it cannot be used, that costs only time."""

    def __init__(self) -> None:
        self.path = cache_folder() / "vectors-1.sqlite"
        self._has_warned = False

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        # A connection survives neither a fork nor a change of thread, so none is kept.
        with closing(sqlite3.connect(self.path, timeout=60)) as connection, connection:
            connection.execute("CREATE TABLE IF NOT EXISTS vectors (key BLOB UNIQUE, data BLOB)")
            yield connection

    def _warn(self, error: Exception) -> None:
        if not self._has_warned:
            logger.warning(f"Vectors are not cached, since {self.path} cannot be used: {error}.")
        self._has_warned = True

    def get(self, keys: Iterable[bytes]) -> dict[bytes, bytes]:
        found: dict[bytes, bytes] = {}
        try:
            if self.path.exists():
                with self._opened() as connection:
                    for key in keys:
                        query = "SELECT key, data FROM vectors WHERE key = ?"
                        found.update(connection.execute(query, (key,)))
        except (OSError, sqlite3.Error) as error:
            self._warn(error)
        return found

    def put(self, vectors: Mapping[bytes, bytes]) -> None:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with self._opened() as connection:
                connection.executemany("REPLACE INTO vectors VALUES (?, ?)", vectors.items())
                oldest = "SELECT rowid FROM vectors ORDER BY rowid LIMIT 16"
                while _used_bytes(connection) > MOST_BYTES:
                    deletion = f"DELETE FROM vectors WHERE rowid IN ({oldest})"
                    if not connection.execute(deletion).rowcount:
                        break
        except (OSError, sqlite3.Error) as error:
            self._warn(error)


def _used_bytes(connection: sqlite3.Connection) -> int:
    pages, free, size = (
        connection.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("page_count", "freelist_count", "page_size")
    )
    return (pages - free) * size
