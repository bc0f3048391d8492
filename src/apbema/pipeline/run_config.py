"""Handing a run's config to its jobs on a cluster.

Such a job reads the workflow anew when it starts. If it read config.yaml anew too, an edit during
the run would reach some jobs, while Snakemake recorded the settings that the run began with.
"""

import base64
import os
import pickle
import zlib

from apbema.experiments.records import Config

VARIABLE = "APBEMA_RUN_CONFIG"


def hand_to_jobs(config: Config) -> None:
    os.environ[VARIABLE] = base64.b64encode(zlib.compress(pickle.dumps(config))).decode()


def handed_to_this_job() -> Config | None:
    if VARIABLE not in os.environ:
        return None
    return dict(pickle.loads(zlib.decompress(base64.b64decode(os.environ[VARIABLE]))))
