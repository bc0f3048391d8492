# Needs only Python 3.11+ and make. `make ARGS='fig7'` hands its arguments to Snakemake.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint requirements.lock
SNAKEMAKE := $(BIN)/python -m snakemake --cores $(CORES)

.PHONY: all resume test lint format docs benchmarks lock

all: .venv/has-pipeline
	$(SNAKEMAKE) $(ARGS)

# A killed run leaves a lock, and jobs that began but did not end.
resume: .venv/has-pipeline
	$(SNAKEMAKE) --unlock
	$(SNAKEMAKE) --rerun-incomplete $(ARGS)

test: .venv/has-dev
	$(BIN)/python -m pytest --numprocesses auto $(ARGS)

lint: .venv/has-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules

format: .venv/has-dev
	$(BIN)/python -m ruff check --fix-only .
	$(BIN)/python -m ruff format .
	$(BIN)/snakefmt Snakefile workflow/rules

# Rewrites the numbers and pictures in the docs; `make docs ARGS=--check` only compares.
docs: .venv/has-pipeline
	$(SNAKEMAKE) all supplement
	$(BIN)/python docs/refresh.py $(ARGS)

benchmarks: .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

lock:
	uv pip compile pyproject.toml --universal --python-version 3.11 --all-extras --upgrade \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/has-pipeline: pyproject.toml requirements.lock
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "apbema needs Python 3.11+: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	touch $@

.venv/has-%: .venv/has-pipeline
	$(PIP) --editable '.[$*]'
	touch $@
