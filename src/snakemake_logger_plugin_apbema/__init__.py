"""A Snakemake logger that puts one line of progress in the place of each job's description.

It passes on every error, and all that it does not know. Snakemake finds it by this package's name.
It imports nothing of apbema, since every Snakemake in the environment loads it.
"""

import logging
import os
import re
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_MOST_PROGRESS_LINES = 80
_MOST_FAILURES_SHOWN, _LOG_LINES_SHOWN = 5, 6
_MOST_FILES_NAMED = 4
_ROUTINE_EVENTS = LogEvent.WORKFLOW_STARTED, LogEvent.JOB_STARTED, LogEvent.RESOURCES_INFO
_ROUTINE = re.compile(
    "host: |Assuming unrestricted|Building DAG|Using shell|Select jobs|Shutting down|"
    "Will exit after|Job failed, going on|Elapsed time|Complete log|Config file .* is extended"
)
_SUMMARY = re.compile(r"results/(scenarios/.*)?outcome\.txt$")
_CAUSE = re.compile(
    r"(?i)error:|exception|killed|oom|out of memory|time limit|cancelled|not found|no such"
)
_RESUME = (
    "Interrupted. Finished jobs are kept. To go on, run the same command with --rerun-incomplete, "
    "or `make resume` with the same ARGS."
)


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        _use_a_writable_cache()
        self._jobs: dict[int, Any] = {}
        self._finished: list[Any] = []
        self._failed: list[Any] = []
        self._shown, self._interrupted = 0, False
        self._was_up_to_date = False
        self._plan: Any = None

    def filter(self, record: logging.LogRecord) -> Any:
        """Snakemake's own filter would hide a job's error under --quiet."""
        is_needed = record.levelno >= logging.ERROR or hasattr(record, "plan")
        return is_needed or super().filter(record)

    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "plan"):  # an `apbema.pipeline.plan.Plan`
            self._plan = record.plan
            return
        settings: Any = self.common_settings
        # Under --verbose too, since this keeps track of the jobs for the closing lines.
        line = None if settings.dryrun else self._in_brief(record)
        if settings.verbose or settings.dryrun or settings.debug_dag:
            line = self.format(record)
        if line:
            self._print(line)

    def _in_brief(self, record: Any) -> str | None:
        event, text = getattr(record, "event", None), record.getMessage()
        if event == LogEvent.JOB_INFO:
            self._jobs[record.jobid] = record
            return str(record.rule_msg or "")
        if event == LogEvent.JOB_FINISHED:
            if job := self._jobs.pop(record.job_id, None):
                self._finished.append(job)
            return None
        if event == LogEvent.PROGRESS:
            return self._progress(record.done, record.total)
        if event == LogEvent.RUN_INFO and hasattr(record, "stats"):
            jobs = ", ".join(f"{n} {rule}" for rule, n in record.stats.items() if rule != "total")
            return f"Jobs to run: {jobs}."
        if event == LogEvent.JOB_ERROR:
            self._failed.append(record)
        if text.startswith("Nothing to be done"):
            self._was_up_to_date = True
        if text.startswith("Terminating processes on user request"):
            self._interrupted = True
        return None if event in _ROUTINE_EVENTS or _ROUTINE.match(text) else self.format(record)

    def _progress(self, done: int, total: int) -> str | None:
        step = done * _MOST_PROGRESS_LINES // total
        if step == self._shown or not (self._finished and self._finished[-1].output):
            return None
        self._shown = step
        return f"[{done:{len(str(total))}}/{total}] {_path(self._finished[-1].output[0])}"

    def close(self) -> None:
        built = [_path(file) for job in self._finished for file in job.output]
        only_touched = bool(self._finished and _was_given("--touch", "-t"))
        if only_touched:
            self._print("\nNothing was built or checked: --touch only sets dates.", to_stdout=True)
        elif built:
            self._print(f"\nBuilt {_in_words(built)}.", to_stdout=True)
        elif self._finished and not self._failed and not self._finished[-1].log:
            target = self._finished[-1]
            example = _path(target.input[0]) if target.input else "FILE"
            self._print(
                f"Nothing was rebuilt: {target.rule_name} only lists files. To rebuild one, "
                f"force its path, as in `snakemake --force {example}`."
            )
        # The summary has an earlier comparison, which a failed `verify` has just disproved.
        if not (only_touched or any(job.rule_name.endswith("verify") for job in self._failed)):
            for path in sorted(self._current_summaries()):
                self._print(_last_lines(path, 20), to_stdout=True)
        # The ends of logs come last, where progress cannot push them out of sight.
        if self._interrupted:
            self._print(_RESUME)
        elif self._failed:
            self._show_failures()
        elif self._plan and (self._finished or self._was_up_to_date):
            for warning in self._plan.warnings():
                self._print(warning)
        self.__post_init__()
        super().close()

    def _current_summaries(self) -> set[str]:
        """Those that this run has written, or has found up to date."""
        is_partial = _was_given("--until", "-U", "--omit-from", "-O", "--allowed-rules")
        if self._was_up_to_date and self._plan and not is_partial:
            return set(self._plan.summaries)
        files = (_path(file) for job in self._finished for file in [*job.input, *job.output])
        return {file for file in files if _SUMMARY.search(file)}

    def _show_failures(self) -> None:
        """Jobs of one rule whose logs end alike are shown once."""
        distinct: dict[tuple[str, str], Any] = {}
        for job in self._failed:
            distinct.setdefault((job.rule_name, _last_lines(_telling_log(job), 1)), job)
        for job in list(distinct.values())[:_MOST_FAILURES_SHOWN]:
            self._print(f"\nRule {job.rule_name} failed. {_where_to_look(job)}")

    def _print(self, text: str, to_stdout: bool = False) -> None:
        with suppress(BrokenPipeError):
            to_stdout = to_stdout or getattr(self.common_settings, "stdout", False)
            print(text, file=sys.stdout if to_stdout else sys.stderr, flush=True)


def _was_given(*options: str) -> bool:
    return any(argument.partition("=")[0] in options for argument in sys.argv[1:])


def _use_a_writable_cache() -> None:
    """Snakemake needs one before it reads any Snakefile, and this is the only earlier place."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache", "snakemake").expanduser()
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    if not os.access(cache, os.W_OK):
        os.environ["XDG_CACHE_HOME"] = str(Path(".snakemake/cache").resolve())
        os.environ.setdefault("MPLCONFIGDIR", f"{os.environ['XDG_CACHE_HOME']}/matplotlib")


def _path(shown: str) -> str:
    """Without the note in brackets that Snakemake may add."""
    return re.sub(r" \([\w ]+\)$", "", shown)


def _in_words(files: list[str]) -> str:
    if len(files) <= _MOST_FILES_NAMED:
        return ", ".join(files)
    folders = Counter(file.partition("/")[0] + "/" if "/" in file else "./" for file in files)
    counts = sorted(folders.items())
    return ", ".join(f"{n} {'file' if n == 1 else 'files'} in {folder}" for folder, n in counts)


def _telling_log(job: Any) -> str:
    """The first log that says anything. An executor such as Slurm lists its own after ours."""
    return next((path for path in map(_path, job.log) if _last_lines(path, 1)), "")


def _where_to_look(job: Any) -> str:
    if not job.log:
        return "Its error is above."
    ours, *executors = map(_path, job.log)
    # An executor's log ends with Snakemake's own words, and a job that was killed wrote no cause.
    causes = [
        f"The executor's log, {path}, says:\n{lines}"
        for path in executors
        if (lines := _causes(path))
    ]
    if ending := _last_lines(ours, _LOG_LINES_SHOWN):
        return "\n".join([f"Its log, {ours}, ends:\n{ending}", *causes])
    silence = "It wrote nothing to its log, so it probably died before its script started."
    if causes:
        return f"{silence} {causes[0]}"
    if executors:
        return f"{silence} See the executor's log, {executors[0]}."
    return f"{silence} See the error above, or on a cluster the scheduler's own log."


def _causes(path: str) -> str:
    lines = filter(_CAUSE.search, _last_lines(path, 200).splitlines())
    return "\n".join(list(dict.fromkeys(lines))[:_LOG_LINES_SHOWN])


def _last_lines(path: str, count: int) -> str:
    try:
        lines = Path(path).read_text("utf-8", "replace").strip().splitlines()
    except OSError:
        return ""
    return "\n".join(lines[-count:])
