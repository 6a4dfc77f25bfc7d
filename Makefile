PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run install test test-all test-windows lint wheels bench accuracy docs messages

run: install
	@$(BIN)/wacc run $(ARGS)

install: $(VENV)/installed

test: $(VENV)/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow" $(ARGS)

# One more worker than cores, since the tests of the servers mostly wait.
test-all: $(VENV)/installed-dev
	$(BIN)/pytest -n 3 --dist loadfile -m "not windows" $(ARGS)

test-windows: $(VENV)/installed-dev
	$(BIN)/pytest -m windows tests/windows $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfluff lint --processes 0 transforms warehouse/queries

wheels: $(VENV)/installed-dev
	$(BIN)/python -m tests.windows_wheels

bench: $(VENV)/installed-dev
	$(BIN)/python -m tests.bench.run $(ARGS)

accuracy: $(VENV)/installed-dev
	$(BIN)/python -m tests.bench.accuracy $(ARGS)

docs: install
	$(BIN)/python -m warehouse.dictionary docs/data-dictionary.md

messages: $(VENV)/installed-dev
	$(BIN)/python -m tests.catalogue

$(VENV)/installed: pyproject.toml constraints.txt
	@echo "Installing into $(VENV), which takes a minute or two the first time..." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(INSTALL) -e . >&2
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed
	@$(INSTALL) -e ".[dev]" >&2
	@touch $@
