"""What the logger asks of a run once that has ended."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from apbema.configs import Config
from apbema.pipeline.made_with import MadeWith

_RECORD = re.compile(r"results/(.*/)?configs/\w+\.json")


class Ending(NamedTuple):
    workflow: Any
    configs: Mapping[str, Config]
    """By folder."""

    @property
    def only_touched(self) -> bool:
        return bool(self.workflow.touch)

    def warnings(self) -> list[str]:
        """Of the tables behind its targets. No job can tell, since none may have run."""
        by_folder: dict[str, list[str]] = {folder: [] for folder in self.configs}
        for path in (str(path) for job in self.workflow.dag.jobs for path in job.output):
            if (found := _RECORD.fullmatch(path)) and (found[1] or "") in by_folder:
                by_folder[found[1] or ""].append(path)
        return [
            warning
            for folder, records in by_folder.items()
            for warning in MadeWith.read(records, self.configs[folder]).warnings(folder)
        ]
