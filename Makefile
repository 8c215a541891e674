# `make run` and `make test` install what is missing first. The other targets assume that it is there.

# The Cargo profile, and a regular expression that picks lit tests: `make lit PROFILE=dev FILTER=fuse`.
PROFILE ?= release
FILTER ?= .
MLIR_SYS_220_PREFIX ?= /usr/lib/llvm-22

BIN := target/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))

.PHONY: build lit

build:
	cargo build --profile $(PROFILE) --package arr-tools

lit: build
	python3 test/run.py --succinct --verbose --param bin=$(BIN) --filter '$(FILTER)' test docs/examples
