# `make run` and `make test` set up all that they need. The rest is for work on the code.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: run test lint types links wheel bench system

run: system $(INSTALLED)
	$(BIN)/tyaga run pipelines/example --out out

test: system $(INSTALLED)
	@sh .ci/system-packages test
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: links $(INSTALLED)
	$(BIN)/mypy

# Editors and type checkers do not follow the mapping of folders to packages, so they get the package as links.
links:
	@mkdir -p .links/tyaga && rm -f .links/tyaga/*
	@cd .links/tyaga && ln -s ../../tyaga/* $(addprefix ../../,engine migrations models pipelines reports) .

wheel: system $(INSTALLED)
	sh .ci/check-wheel

bench: $(INSTALLED) .venv-altrios/installed
	$(BIN)/python benchmarks/network.py --altrios-python .venv-altrios/bin/python $(ARGS)

system:
	@PYTHON=$(PYTHON) sh .ci/system-packages

# uv installs in seconds what takes pip minutes; pip takes over where uv cannot reach the index.
$(INSTALLED): pyproject.toml constraints.txt | system links
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q uv \
	&& $(BIN)/uv pip install -q --compile-bytecode --python $(BIN)/python -c constraints.txt -e '.[dev]' \
	|| $(BIN)/python -m pip install -q -c constraints.txt -e '.[dev]'
	touch $@

.venv-altrios/installed:
	$(PYTHON) -m venv .venv-altrios
	.venv-altrios/bin/python -m pip install -q altrios
	touch $@
