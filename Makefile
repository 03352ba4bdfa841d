PYTHON ?= python3
BIN := .venv/bin

.PHONY: check test lint bench mutants browser notebooks docs

check: .venv/.base
	$(BIN)/bernverify check

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto --dist worksteal --ignore tests/browser

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	@status=0; for script in benchmarks/bench_*.py; do echo; echo $$script; $(BIN)/python $$script || status=1; done; exit $$status

mutants: .venv/.base
	$(BIN)/bernverify mutants

browser: .venv/.test
	$(BIN)/python -m pytest -q tests/browser

notebooks: .venv/.test
	$(BIN)/python notebooks/run.py

docs: .venv/.test
	$(BIN)/python docs/tabulate.py
	$(BIN)/python docs/draw.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	@touch $@ .venv/.base
