# Each target sets up what it needs, so any of them can be the first command in a fresh clone.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test quick lint plugin bench

demo: .venv/installed
	$(BIN)/zonal-gis demo --out results

test: lint
	$(BIN)/python -m pytest -q -n auto --dist loadfile -m "not qgis"
	@if [ -e .venv-debian/installed ]; then \
		set -x; PROJ_DATA=/usr/share/proj .venv-debian/bin/python -m pytest -q -n auto --dist loadfile -m "not newest"; \
	else \
		echo "Skipped: every test on Debian's packages, and those of the QGIS plugin."; \
		echo "To get them, on Debian 12 or 13: sudo sh scripts/debian_stack.sh packages && make test"; \
		[ -z "$$CI" ]; \
	fi

test: | debian-stack

quick: lint
	$(BIN)/python -m pytest -q -n auto --dist loadfile -m "not (qgis or slow or real_data)"

.PHONY: debian-stack
debian-stack:
	@sh scripts/debian_stack.sh

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

plugin:
	$(PYTHON) scripts/build_plugin.py

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
