# Needs only Python 3.11+ and make. `make ARGS='fig7'` hands its arguments to Snakemake.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint requirements.lock
SNAKEMAKE := $(BIN)/python -m snakemake --cores $(CORES)

# An environment works only in the folder where it was made, so a copy or a move needs a new one.
MOVED := $(shell test "$$(cat .venv/location 2>/dev/null)" = "$$(pwd -P)" || echo moved)

.PHONY: moved all verify resume test test-quick test-oldest test-oldest-python lint format reference docs benchmarks lock

all: .venv/has-pipeline
	$(SNAKEMAKE) $(ARGS)

# The same, but it fails if a table differs from the reference run.
verify: .venv/has-pipeline
	$(SNAKEMAKE) verify $(ARGS)

# A killed run leaves a lock, and jobs that began but did not end.
resume: .venv/has-pipeline
	$(SNAKEMAKE) $(ARGS) --unlock
	$(SNAKEMAKE) $(ARGS) --rerun-incomplete

test: .venv/has-dev
	$(BIN)/python -m pytest --numprocesses auto $(ARGS)

test-quick: .venv/has-dev
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal -m 'not slow and not install' $(ARGS)

# With the oldest Numba and pandas that pyproject.toml allows, in an environment of its own.
# No pandas before 2.2.2 works with NumPy 2.
test-oldest:
	$(PYTHON) -m venv .venv/oldest
	.venv/oldest/bin/python -m pip install --quiet --editable '.[dev]' 'numba==0.61.0' 'pandas==2.2.2'
	.venv/oldest/bin/python -m pytest --numprocesses auto $(ARGS)

# One figure and one fit under the machine's oldest Python 3.11, since patch releases differ too.
# Our pip installs there, as Debian's Python comes without one.
test-oldest-python: OLDEST = $(shell .ci/oldest-python)
test-oldest-python: .venv/has-pipeline
	rm -rf .venv/old
	"$(or $(OLDEST),$(PYTHON))" -m venv --without-pip .venv/old
	$(BIN)/python -m pip --python .venv/old install --quiet --no-compile --constraint requirements.lock --editable .
	.venv/old/bin/python --version
	.venv/old/bin/python -m snakemake --cores $(CORES) --directory .venv/old/run fig7 --config offline=true
	.venv/old/bin/python -m apbema fit data/snapshot/karate-links.csv --quiet --out .venv/old/fit > /dev/null

lint: .venv/has-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/snakefmt --check Snakefile workflow

format: .venv/has-dev
	$(BIN)/python -m ruff check --fix-only .
	$(BIN)/python -m ruff format .
	$(BIN)/snakefmt Snakefile workflow

# Renews workflow/reference/, by a run from nothing at the current commit.
reference: .venv/has-pipeline
	$(BIN)/python workflow/renew_reference.py

# Rewrites the numbers and pictures in the docs; `make docs ARGS=--check` only compares.
docs: .venv/has-pipeline
	$(SNAKEMAKE) all supplement robustness extension fig3_spread
	$(SNAKEMAKE) mixing --configfile workflow/examples/mixing.yaml
	$(BIN)/python docs/refresh.py $(ARGS)

benchmarks: .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

lock:
	uv pip compile pyproject.toml --universal --python-version 3.11 --all-extras --upgrade \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/location: pyproject.toml requirements.lock $(MOVED)
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "apbema needs Python 3.11+: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(if $(MOVED),--clear) .venv
	pwd -P > $@

.venv/has-pipeline: .venv/location
	$(PIP) --editable .
	touch $@

# An extra, such as dev, comes with all that the pipeline needs.
.venv/has-%: .venv/location
	$(PIP) --editable '.[$*]'
	touch .venv/has-pipeline $@
