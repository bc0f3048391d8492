"""The folder of `--out`: only our own files are replaced, and a run's all at once or not at all.

A hidden file lists the checksums of what each command wrote there.
"""

import json
import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from apbema.errors import InputError
from apbema.files import file_digest, write_json

_PNG, _PDF = b"\x89PNG", b"%PDF"
# All that each command may write, and how that begins. The first tells that it has run here.
_FILES = {
    "fit": {
        "summary.json": b'{\n  "format_version": 1,\n  "apbema": ',
        "memberships.csv": b"node,group,q0",
        "rho.csv": b"node,rho",
        "maxima.csv": b"rank,objective,starts,",
        "confusion.csv": b"known_group,group_0",
        "descriptions.csv": b"group,size,role,",
        "densities.csv": b"source_group,target_group,links,",
        "network.graphml": b"<?xml version='1.0' encoding='utf-8'?>\n<graphml",
        **dict.fromkeys(("groups.png", "roles.png", "group_scores.png"), _PNG),
        **dict.fromkeys(("groups.pdf", "roles.pdf", "group_scores.pdf"), _PDF),
    },
    "scan": {
        "scan.json": b'{\n  "format_version": 1,\n  "apbema": ',
        "branches.csv": b"w,branch,objective,",
        "partitions.csv": b"w,branch,node,",
        "crossings.csv": b"w,objective,before,",
        "best.csv": b"w,branch,objective",
        "changes.csv": b"w,before,after,",
        "scan.png": _PNG,
        "scan.pdf": _PDF,
    },
    "inspect": {
        "nodes.csv": b"node,planted,found,misplaced,",
        "links.csv": b"source,target\n",
        "groups.csv": b"group,size,pi,",
        "trace.csv": b"iteration,objective,",
        "confidence.csv": b"source,target,confidence\n",
        "fit.png": _PNG,
        "fit.pdf": _PDF,
    },
}


class OutFolder:
    """Making one checks the folder, so that a refusal comes before the search and not after it.

    `skipped` has the stems of the files that this run may not write, and `inputs` what it reads.
    """

    def __init__(
        self, path: Path, command: str, skipped: Collection[str] = (), inputs: Iterable[str] = ()
    ) -> None:
        self._path, self._command, self._files = path, command, _FILES[command]
        self._checksums = path / f".apbema-{command}.json"
        written = [name for name in self._files if Path(name).stem not in skipped]
        replaced = {(path / name).resolve() for name in [*written, *self._ours()]}
        for given in inputs:
            if Path(given).expanduser().resolve() in replaced:
                raise InputError(f"--out would overwrite the input {given}; choose another folder")
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"--out {path} cannot be a folder: {error.strerror}") from None
        if not os.access(path, os.W_OK):
            raise InputError(f"--out {path} is not writable")
        self._refuse_others(written, self._ours())

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """Yield a temporary folder, whose files then take the place of the earlier run's."""
        for killed in self._path.glob(".apbema-[0-9]*.partial"):
            if not psutil.pid_exists(int(killed.stem.partition("-")[2])):
                shutil.rmtree(killed, ignore_errors=True)
        partial = self._path / f".apbema-{os.getpid()}.partial"
        try:
            yield partial
            self._take_from(partial)
        except OSError as error:
            raise OSError(str(error).replace(str(partial), str(self._path))) from error
        finally:
            shutil.rmtree(partial, ignore_errors=True)

    def _take_from(self, partial: Path) -> None:
        earlier, new = self._ours(), {file.name: file_digest(file) for file in partial.iterdir()}
        self._refuse_others(new, earlier)  # which we may not have foreseen
        # Both runs' files count as ours until the last is moved, in case we are killed.
        write_json(self._checksums, [*earlier.items(), *new.items()])
        for name in new:
            (partial / name).replace(self._path / name)
        for name in earlier.keys() - new.keys():
            (self._path / name).unlink()
        write_json(self._checksums, sorted(new.items()))

    def _ours(self) -> dict[str, str | None]:
        """The files that this command wrote, and nobody has changed, with their checksums."""
        present = {
            k: file_digest(self._path / k) for k in self._files if (self._path / k).is_file()
        }
        with suppress(OSError, ValueError):
            listed = json.loads(self._checksums.read_bytes())
            return {name: digest for name, digest in present.items() if [name, digest] in listed}
        # Version 0.5 and the rules write no list, and a copy may have left the hidden file behind.
        alike = {name: digest for name, digest in present.items() if self._begins_as_ours(name)}
        return alike if next(iter(self._files)) in alike else {}

    def _begins_as_ours(self, name: str) -> bool:
        with (self._path / name).open("rb") as file:
            return file.read(len(self._files[name])) == self._files[name]

    def _refuse_others(self, names: Iterable[str], ours: Collection[str]) -> None:
        if others := [k for k in names if os.path.lexists(self._path / k) and k not in ours]:
            raise InputError(
                f"--out {self._path} would overwrite {', '.join(others)}, which `apbema "
                f"{self._command}` did not write, or which was changed since; move that away, or "
                "choose another folder"
            )
