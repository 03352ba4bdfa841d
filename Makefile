PYTHON ?= python3
BIN := .venv/bin

.PHONY: check test lint bench mutants notebooks docs

check: .venv/.base
	$(BIN)/bernverify check

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	@status=0; for script in benchmarks/bench_*.py; do echo; echo $$script; $(BIN)/python $$script || status=1; done; exit $$status

mutants: .venv/.base
	$(BIN)/bernverify mutants

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	@touch $@ .venv/.base
