# `make run`, `make test` and `make bench` install what is missing first. The other targets assume that it is there.

# The Cargo profile, and a regular expression that picks lit tests: `make lit PROFILE=dev FILTER=fuse`.
PROFILE ?= release
FILTER ?= .

export MLIR_SYS_220_PREFIX ?= /usr/lib/llvm-22
export TABLEGEN_220_PREFIX ?= $(MLIR_SYS_220_PREFIX)
export VENV := target/venv
export FRAMEWORKS := target/frameworks

LLVM := $(MLIR_SYS_220_PREFIX)
BIN := target/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
DIALECT_DOC := docs/dialect.md
PASSES_DOC := docs/passes.md
sources = $(shell find * -path target -prune -o -name '$(1)' -print)
CPP_SOURCES = $(call sources,*.c) $(call sources,*.cpp) $(call sources,*.h)

.PHONY: run test bench bench-whole setup build plugin package python wheel lint format unit pytest lit fuzz snapshots docs dialect-doc passes-doc
.NOTPARALLEL:

run: setup build
	$(BIN)/arr-run docs/examples/first.mlir

test: setup lint unit lit pytest

# KERNELS picks some: `make bench KERNELS='matmul plate'`. With none, the machine model is judged too, and
# whole programs are run. PROGRAMS picks some of those: `make bench-whole PROGRAMS='heat resnet18'`.
bench: setup build
	@tools/setup.sh peers
	PATH=$$PATH:$(CURDIR)/target/ispc/bin $(VENV)/bin/python tools/bench/bench.py --bin $(BIN) --chart target/speed.svg $(KERNELS)
	$(if $(KERNELS),,$(BIN)/arr-bench-model && $(MAKE) bench-whole)

bench-whole: setup python
	@tools/setup.sh peers
	PYTHONPATH=$(CURDIR)/$(BIN)/python $(FRAMEWORKS)/bin/python tools/bench/whole.py $(PROGRAMS)

setup:
	@tools/setup.sh

build:
	cargo build --profile $(PROFILE) --workspace --lib --bins

# The C library is the plugin too.
plugin: build
	ln -sf libArr.so $(BIN)/libArrPlugin.so

package: plugin
	tools/package.sh $(BIN)

# The package, for PYTHONPATH=$(BIN)/python.
python: build
	@tools/setup.sh frameworks
	python3 tools/stage.py $(BIN)

# It carries LLVM, and the libraries that LLVM needs.
wheel: setup
	$(VENV)/bin/pip install --quiet --disable-pip-version-check 'maturin[patchelf]>=1.9,<2'
	rm -rf target/wheels
	PATH=$(CURDIR)/$(VENV)/bin:$$PATH maturin build --release --auditwheel repair --target-dir target/wheel --out target/wheels

lint:
	cargo fmt --all --check
	$(LLVM)/bin/clang-format --dry-run --Werror $(CPP_SOURCES)
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/ruff check
	@# One at a time, as lit's configuration files all have one name.
	for file in $(filter-out crates/%,$(call sources,*.py)); do $(VENV)/bin/mypy $$file || exit; done
	$(VENV)/bin/mypy crates/api/python/arr
	cargo clippy --profile $(PROFILE) --workspace --all-targets -- -D warnings

format:
	cargo fmt --all
	$(LLVM)/bin/clang-format -i $(CPP_SOURCES)
	$(VENV)/bin/ruff format

unit:
	cargo test --profile $(PROFILE) --workspace

pytest: python
	PYTHONPATH=$(CURDIR)/$(BIN)/python $(FRAMEWORKS)/bin/python -m pytest --quiet

lit: plugin python
	python3 test/run.py --succinct --verbose --no-progress-bar --param bin=$(BIN) --filter '$(FILTER)' \
	  test docs/examples

# Failures are shrunk, and left as lit tests in target/fuzz. `docs/testing.md` says more.
SEED ?= $(shell date +%s)000000
COUNT ?= 50000
# A shorter campaign cannot be asked to reach everything.
REACH = $(if $(filter 50000,$(COUNT)),--reach-all,--coverage)
FUZZ = --seed $(SEED) --failures target/fuzz
fuzz: setup plugin python
	$(BIN)/arr-fuzz programs $(FUZZ) --count $(COUNT) $(REACH)
	$(BIN)/arr-fuzz programs $(FUZZ) --count $$(($(COUNT) / 100)) --valgrind
	$(BIN)/arr-fuzz programs $(FUZZ) --count $$(($(COUNT) / 500)) --grids
	$(BIN)/arr-fuzz parsers $(FUZZ) --count $$(($(COUNT) / 10)) test/dialects/arr/*.mlir docs/examples/*.sac \
	  test/passes/import-stablehlo/*.mlir test/passes/import-linalg/tm-tensor.mlir
	$(VENV)/bin/python test/sac/Inputs/differential.py --tool $(BIN)/arr-run --seed $(SEED) --count $$(($(COUNT) / 25))
	ARR_CACHE_BYTES=0 PYTHONPATH=$(BIN)/python $(FRAMEWORKS)/bin/python tools/fuzz/stablehlo.py --seed $(SEED) --count $$(($(COUNT) / 25))
	python3 test/run.py --succinct --verbose --param bin=$(BIN) --param long=1 --workers 1 test/limits test/semantics

snapshots: build
	PATH=$(BIN):$$PATH python3 test/compatibility/Inputs/surface.py > test/compatibility/Inputs/surface.txt

docs: dialect-doc build passes-doc

# `[TOC]` is a directive for MLIR's web site.
dialect-doc:
	page=$$($(LLVM)/bin/mlir-tblgen -gen-dialect-doc -I dialects/arr/ods -I $(LLVM)/include dialects/arr/ods/Arr.td) \
	  && printf '%s\n' "$$page" | sed '/^\[TOC\]$$/d' | cat -s > $(DIALECT_DOC)

# The page keeps its introduction, and its block of text becomes the head of `arr-opt --help`.
passes-doc:
	page=$$(sed '/^```text$$/q' docs/passes.md && $(BIN)/arr-opt --help | sed -n '/^USAGE/,$$d; 3,$$p') \
	  && printf '%s\n```\n' "$$page" > $(PASSES_DOC)
