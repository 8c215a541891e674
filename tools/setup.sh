#!/usr/bin/env bash
# Installs what building and testing need, on Debian 12. Elsewhere it names what is missing.
# When nothing is, it prints nothing and stays off the network. `setup.sh frameworks` installs what the Python package
# is tested with, and `setup.sh peers` what the benchmark is measured against too.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly DEBIAN_LLVM=/usr/lib/llvm-22
readonly LLVM=${MLIR_SYS_220_PREFIX:-$DEBIAN_LLVM}
readonly VENV=${VENV:-target/venv}
readonly FRAMEWORKS=${FRAMEWORKS:-target/frameworks} THEIR_VERSIONS=crates/api/python/tests/requirements.txt
RUST_VERSION=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
readonly RUST_VERSION

readonly BASE_PACKAGES=(build-essential ca-certificates iproute2 libopenmpi-dev openmpi-bin python3 python3-numpy python3-venv
  libxml2-dev libz3-dev libzstd-dev valgrind zlib1g-dev)
readonly LLVM_PACKAGES=(clang-22 clang-format-22 libclang-22-dev libmlir-22-dev libomp-22-dev libpolly-22-dev
  llvm-22-dev llvm-22-tools mlir-22-tools)
# Debian 12 keeps a recent Rust under these names, for its web browsers.
readonly RUST_PACKAGES=(cargo-web rust-web-clippy rustc-web rustfmt-web)

has() { command -v "$1" >/dev/null; }

need() {
  echo "setup: error: cannot install $1" >&2
  echo "Install that yourself, then try again." >&2
  exit 1
}

as_root() {
  if [[ $(id -u) == 0 ]]; then "$@"; else has sudo && sudo "$@"; fi
}

install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "setup: installing ${missing[*]}"
  # One unreachable source fails the update, and need not fail the installation.
  as_root apt-get update || true
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends --no-remove "${missing[@]}" ||
    need "these Debian 12 packages (it takes root or sudo): ${missing[*]}"
}

has_rust() {
  local version
  version=$(rustc --version 2>/dev/null | cut -d ' ' -f 2) &&
    printf '%s\n' "$RUST_VERSION" "$version" | sort --version-sort --check=quiet &&
    cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null
}

install_rust() {
  if has rustup; then
    echo "setup: installing Rust $RUST_VERSION, and choosing it for this folder"
    rustup toolchain install "$RUST_VERSION" --profile minimal --component clippy,rustfmt &&
      rustup override set "$RUST_VERSION"
  elif has apt-get; then
    install_packages "${RUST_PACKAGES[@]}"
  fi
}

install_python_packages() {
  echo "setup: installing ruff, mypy and NumPy into $VENV"
  python3 -m venv --clear "$VENV" &&
    "$VENV/bin/pip" install --quiet --disable-pip-version-check --requirement tools/requirements.txt &&
    cp tools/requirements.txt "$VENV/requirements.txt"
}

# PyPI's PyTorch brings gigabytes of CUDA, and conda-forge has one without.
install_frameworks() {
  echo "setup: installing JAX, PyTorch and ONNX into $FRAMEWORKS"
  rm -rf "$FRAMEWORKS"
  if has micromamba; then
    micromamba create --quiet --yes --prefix "$PWD/$FRAMEWORKS" --channel conda-forge python=3.11 pip \
      "pytorch-cpu=$(sed -n 's/^torch==//p' $THEIR_VERSIONS)"
  else
    python3 -m venv "$FRAMEWORKS"
  fi &&
    PIP_ROOT_USER_ACTION=ignore "$FRAMEWORKS/bin/pip" install --quiet --disable-pip-version-check --requirement $THEIR_VERSIONS &&
    cp $THEIR_VERSIONS "$FRAMEWORKS/requirements.txt"
}

install_peers() {
  local pip=(install --quiet --disable-pip-version-check)
  "$VENV/bin/pip" "${pip[@]}" halide==21.0.0 &&
    PIP_ROOT_USER_ACTION=ignore "$FRAMEWORKS/bin/pip" "${pip[@]}" onnxruntime transformers || return
  has ispc || [[ -x target/ispc/bin/ispc ]] ||
    { has micromamba && micromamba create --quiet --yes --prefix "$PWD/target/ispc" --channel conda-forge ispc; } ||
    echo "setup: warning: the benchmark goes without ISPC, which is not on the PATH" >&2
}

if [[ ${1-} ]]; then
  cmp --silent $THEIR_VERSIONS "$FRAMEWORKS/requirements.txt" || install_frameworks || need "the packages in $THEIR_VERSIONS"
  [[ $1 != peers ]] || install_peers || need "Halide, ONNX Runtime and Transformers"
  exit
fi

if has apt-get; then
  packages=("${BASE_PACKAGES[@]}")
  [[ $LLVM != "$DEBIAN_LLVM" ]] || packages+=("${LLVM_PACKAGES[@]}")
  install_packages "${packages[@]}"
fi

for tool in llvm-config clang++ mlir-tblgen; do
  [[ -x $LLVM/bin/$tool ]] || need "LLVM 22 with MLIR, clang, OpenMP, lit and FileCheck: $LLVM/bin/$tool is missing. \
MLIR_SYS_220_PREFIX says where to look. On Debian 12 the packages are: ${LLVM_PACKAGES[*]} ${BASE_PACKAGES[*]}"
done

has_rust || { install_rust && has_rust; } ||
  need "Rust $RUST_VERSION or later, with rustfmt and clippy (see https://rustup.rs)"

# Only `make lint` and `make bench` use these, so they are left to fail without them.
cmp --silent tools/requirements.txt "$VENV/requirements.txt" || install_python_packages ||
  echo "setup: warning: cannot install the packages in tools/requirements.txt, which \`make lint\` and \`make bench\` need" >&2
