"""What a file of networks or a shard is made from, so that no table can mix two runs."""

from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.pipeline.own_code import OwnFiles
from apbema.pipeline.staleness import digest


class Origin(NamedTuple):
    """As a param it reruns a job when it changes, and the job's file carries its digest."""

    settings: Any
    """An ensemble, or the job of a sweep."""
    code: str
    own_files: OwnFiles
    own_digest: str
    """Of those files, when the run began."""
    networks: str = ""
    """For a shard, the digest that its file of networks must carry."""

    @property
    def digest(self) -> str:
        return digest(self)

    def check_own_files(self) -> None:
        if self.own_files.digest() != self.own_digest:
            raise InputError("a file of this experiment was edited during the run; run again")
