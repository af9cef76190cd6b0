# Each target installs what it needs into .venv. It takes Python 3.11 or later and a C compiler.
PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find seasadj -name '*_kernel.py' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test census lint bench clean

demo: .venv/.run
	$(BIN)/seasadj run specs -o out --report

test: .venv/.test
	$(BIN)/pytest -q -n auto

census: .venv/.test
	$(BIN)/pip install -q -e '.[census]'
	$(BIN)/pytest -q --census

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tools/engine_names.py

bench: .venv/.test
	$(BIN)/pip install -q -e '.[bench,census]'
	$(BIN)/python benchmarks/run.py

clean:
	rm -rf .venv build out *.egg-info
	find seasadj -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/.test: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(BIN)/pip install -q -e '.[test,lint]'
	touch $@ .venv/.run
