"""Where the machine code of kernels is kept between runs.

Numba's own cache raises on a damaged file, and falls back to the source's folder, where it misses edits.
Here each compiled signature is one file behind a checksum, and whatever goes wrong is a miss.
"""

import hashlib
import pickle
import sys
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

_CHECKSUM_BYTES = 32


class KernelCache(NullCache):  # type: ignore[misc]
    """The cache of one kernel. `fingerprint` stands for its source and for all that it calls."""

    def __init__(self, name: str, fingerprint: str) -> None:
        chosen = numba.config.CACHE_DIR
        self._folder = (Path(chosen) if chosen else platformdirs.user_cache_path("remanopt")) / fingerprint
        self._name = name.replace("<", "").replace(">", "")

    def load_overload(self, signature: object, target_context: Any) -> object:
        target_context.refresh()
        try:
            content = self._path(signature, target_context.codegen()).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() != checksum:
                return None
            return CompileResult._rebuild(target_context, *pickle.loads(payload))
        except (OSError, ImportError, AttributeError):
            return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            return
        path, payload = self._path(signature, compiled.codegen), dumps(compiled._reduce())
        unfinished = path.with_suffix(f".{uuid.uuid4().hex[:12]}")
        with suppress(OSError):  # nowhere to write: each process compiles for itself
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
                unfinished.write_bytes(hashlib.sha256(payload).digest() + payload)
                unfinished.replace(path)
            finally:
                unfinished.unlink(missing_ok=True)

    def _path(self, signature: object, codegen: Any) -> Path:
        build = (numba.__version__, sys.implementation.cache_tag, codegen.magic_tuple())
        key = repr((str(signature), build, numba.config.BOUNDSCHECK, numba.config.OPT))
        return self._folder / f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.kernel"
