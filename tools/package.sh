#!/usr/bin/env bash
# package.sh FOLDER: makes a Debian package of the tools and the library that Cargo has built in FOLDER, and leaves
# it there.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

BUILT=$(realpath "$1")
VERSION=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ARCHITECTURE=$(dpkg --print-architecture)
WORK=$(mktemp --directory)
readonly BUILT VERSION ARCHITECTURE WORK ROOT=$WORK/debian/arr
readonly TOOLS=(arr-compile arr-lsp-server arr-opt arr-run arr-translate)
# What no binary names: arr-compile runs these.
readonly UNLINKED='binutils, gcc, libc6-dev'
trap 'rm -rf "$WORK"' EXIT

install -D --strip --target-directory "$ROOT/usr/bin" "${TOOLS[@]/#/$BUILT/}"
install -D --strip --mode 644 --target-directory "$ROOT/usr/lib" "$BUILT/libArr.so"
install -D --mode 644 --target-directory "$ROOT/usr/lib" "$BUILT/libarr_routines.a"
strip --strip-debug --remove-section='.llvm*' "$ROOT/usr/lib/libarr_routines.a"
ln -s libArr.so "$ROOT/usr/lib/libArrPlugin.so"
install -D --mode 644 --target-directory "$ROOT/usr/include/arr-c" crates/api/capi/include/arr-c/*.h
install -D --mode 644 --target-directory "$ROOT/usr/include/arr" dialects/arr/ods/*.td
install -D --mode 644 --target-directory "$ROOT/usr/share/doc/arr" docs/*.md docs/*.svg
cp --recursive --no-preserve mode docs/examples "$ROOT/usr/share/doc/arr"
find "$ROOT/usr/share/doc" \( -name lit.cfg.py -o -name __pycache__ \) -prune -exec rm -r {} +

# dpkg-shlibdeps wants to stand in a source package.
mkdir "$ROOT/DEBIAN"
touch "$WORK/debian/control"
# It would otherwise find this library by a link that only the development package has.
echo 'libLLVM 22.1 libllvm22' >"$WORK/debian/shlibs.local"
linked=$(cd "$WORK" && dpkg-shlibdeps --warnings=0 -O "$ROOT"/usr/bin/* "$ROOT/usr/lib/libArr.so")

cat >"$ROOT/DEBIAN/control" <<END
Package: arr
Version: $VERSION
Architecture: $ARCHITECTURE
Maintainer: The arr project
Installed-Size: $(du --summarize --block-size 1K "$ROOT/usr" | cut -f 1)
Depends: ${linked#shlibs:Depends=}, $UNLINKED
Suggests: libmlir-22-dev, mlir-22-tools
Section: devel
Priority: optional
Description: middle-end for array languages, on MLIR
 The command-line tools, the C library and its header, the plugin for
 mlir-opt, and the TableGen definitions of the arr dialect.
END
echo 'activate-noawait ldconfig' >"$ROOT/DEBIAN/triggers"

readonly PACKAGE=arr_${VERSION}_$ARCHITECTURE.deb
dpkg-deb --root-owner-group -Zzstd -z3 --build "$ROOT" "$WORK/$PACKAGE" >/dev/null
mv "$WORK/$PACKAGE" "$BUILT"
echo "$BUILT/$PACKAGE"
