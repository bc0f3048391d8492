"""`make reference`: build the default target from nothing, and keep its tables as the reference."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from apbema.files import write_json
from apbema.pipeline.config import READ_BY_RESULTS, load_config
from apbema.report.provenance import commit, provenance
from apbema.report.reference.kept import PROVENANCE, TABLES


def renew(checkout: Path) -> None:
    made_by = commit(checkout)
    if made_by.startswith("unknown") or made_by.endswith("-dirty"):
        sys.exit("The reference run names the commit that made it, so commit your changes first.")
    reference = checkout / "workflow/reference"
    with tempfile.TemporaryDirectory() as folder:
        snakemake = [sys.executable, "-m", "snakemake", "--cores=all", f"--directory={folder}"]
        tables = [f"results/{name}.csv" for name in TABLES]
        subprocess.run([*snakemake, *tables, "--config", "offline=true"], cwd=checkout, check=True)
        reference.mkdir(exist_ok=True)
        for table in tables:
            shutil.copy(Path(folder, table), reference)
    config = load_config(checkout, {}, checkout)
    read = {key: value for key, value in config.items() if key in READ_BY_RESULTS}
    write_json(reference / PROVENANCE, provenance(made_by) | {"config": read})


if __name__ == "__main__":
    renew(Path.cwd())
