"""Run the benchmarks, or those named, and print their tables as Markdown."""

import argparse
import os
import platform
import warnings
from importlib import import_module
from pathlib import Path

PARTS = (
    *("real", "untold", "noise", "weights", "scan", "calibration", "limit"),
    *("search", "depth", "speed", "lanes", "directions", "cost", "scale", "reading"),
    *("rebuild", "accuracy"),
)


def parse_options(arguments: list[str] | None = None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(PARTS)}")
    about = "the networks for `real`, `untold` and `directions` (default: the paper's three)"
    parser.add_argument("--networks", type=Path, default=Path("data/snapshot"), help=about)
    parser.add_argument("--weighted", type=Path, help="that for `weights` (default: the same)")
    options = parser.parse_args(arguments)
    options.parts = options.parts or PARTS
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no benchmark {unknown.pop()}")
    return options


def main() -> None:
    options = parse_options()
    # One thread for everybody. This must come before NumPy is imported.
    for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
        os.environ[variable] = "1"
    warnings.simplefilter("ignore")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in options.parts:
        print(f"\n## {part}\n", flush=True)
        folders = {name: [options.networks] for name in ("real", "untold", "directions")}
        folders["weights"] = [options.weighted or options.networks]
        import_module(f"benchmarks.{part}").run(*folders.get(part, []))


if __name__ == "__main__":
    main()
