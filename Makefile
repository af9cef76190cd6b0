# Each target installs what it needs into .venv. It takes Python 3.11 or later and a C compiler.
PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find seasadj -name '*_kernel.py' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test checked census lint bench clean

demo: .venv/.run
	$(BIN)/seasadj run specs -o out --report

test: .venv/.test
	$(BIN)/pytest -q -n auto

# The numerical tests, on kernels with bounds checks and sanitisers. It takes GCC on Linux, and builds in $(CHECKED).
# New memory is filled with NaN. A bad index that a kernel can't raise is a warning of pytest's, and here an error.
CHECKED := build/checked
TESTS ?= $(addprefix tests/,regarima regressors x11 seats decomp siml airline daily engines force trends diagnostics timeseries test_long_series.py)
checked: .venv/.checked
	test ! -d $(CHECKED)/lib || find $(CHECKED)/lib -name '*.py' -delete
	CHECKED_BUILD=$(CHECKED) $(BIN)/python setup.py -q build --build-base $(CHECKED) --build-lib $(CHECKED)/lib
	LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:malloc_fill_byte=255:max_malloc_fill_size=1000000 \
	UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1 PYTHONPATH=$(CURDIR)/$(CHECKED)/lib \
	$(BIN)/pytest -q --capture=sys -W error::pytest.PytestUnraisableExceptionWarning $(TESTS)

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

# It does not depend on .venv/.test, which would rebuild the ordinary kernels after each change.
.venv/.checked: pyproject.toml
	test -f .venv/.test || $(MAKE) .venv/.test
	$(BIN)/pip install -q 'setuptools>=77' 'cython>=3.1'
	touch $@
