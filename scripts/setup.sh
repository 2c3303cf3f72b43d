# shellcheck shell=bash
# Sourced by the other scripts: installs missing packages and builds. Both report on standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export MPSCHED_BUILD=${MPSCHED_BUILD:-$root/build}
[[ $MPSCHED_BUILD == /* ]] || MPSCHED_BUILD=$PWD/$MPSCHED_BUILD

BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config lua5.4 liblua5.4-dev zlib1g-dev
  lua-filesystem lua-argparse lua-dkjson lua-lpeg)
SANITIZER_PACKAGES=(clang libclang-rt-dev)
# shellcheck disable=SC2034
LINT_PACKAGES=(git clang-format clang-tidy lua-check shellcheck npm libgsl-dev libstb-dev)

# Looks for what a Debian package provides, so that it counts however it was installed.
is_present() {
  case $1 in
    gcc) command -v "${CC:-cc}" ;;
    libc6-dev) "${CC:-cc}" -E - <<<'#include <stdio.h>' ;;
    liblua5.4-dev) pkg-config --exists lua5.4 || pkg-config --exists lua-5.4 || pkg-config --exists lua54 ;;
    zlib1g-dev) pkg-config --exists zlib ;;
    lua-filesystem) lua5.4 -e 'require "lfs"' ;;
    lua-check) command -v luacheck ;;
    lua-*) lua5.4 -e "require '${1#lua-}'" ;;
    *) command -v "$1" || [[ $(dpkg-query -W -f '${db:Status-Status}' "$1") == installed ]] ;;
  esac >/dev/null 2>&1
}

need_packages() {
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  for package in "$@"; do is_present "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
    echo "Install these Debian packages, or your system's equivalents, and try again: ${missing[*]}" >&2
    return 1
  fi
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  echo "Installing ${missing[*]}" >&2
  [[ -n ${lists_updated:-} ]] || "${apt[@]}" update >&2 || echo "Going on with the package lists as they are" >&2
  lists_updated=true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >/dev/null
}

# Brings the targets up to date in $MPSCHED_BUILD.
build() {
  need_packages "${BUILD_PACKAGES[@]}"
  [[ -e $MPSCHED_BUILD/mpsched ]] || echo "Building in $MPSCHED_BUILD" >&2
  [[ -f $MPSCHED_BUILD/cmake_install.cmake ]] || cmake -S "$root" -B "$MPSCHED_BUILD" >/dev/null
  cmake --build "$MPSCHED_BUILD" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@" >/dev/null
}

# Points this shell at a second optimised build, inside the first, which keeps the assertions. Arguments go to cmake.
# shellcheck disable=SC2120
use_assertions() {
  MPSCHED_BUILD=$MPSCHED_BUILD/checked
  cmake -S "$root" -B "$MPSCHED_BUILD" -DMPSCHED_ASSERTIONS=ON "$@" >/dev/null
}

# Points this shell at a build of its own, by clang with these sanitizers, the assertions and warnings as errors.
use_sanitizer() {
  need_packages "${BUILD_PACKAGES[@]}" "${SANITIZER_PACKAGES[@]}"
  export MPSCHED_SANITIZER=$1 MPSCHED_BUILD=$root/build-${1%%,*}
  export ASAN_OPTIONS=allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1 TSAN_OPTIONS=halt_on_error=1
  cmake -S "$root" -B "$MPSCHED_BUILD" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_C_FLAGS_DEBUG=-gline-tables-only \
    -DCMAKE_C_FLAGS="-O1 -DMPS_QUICK_BUILD -Werror -fsanitize=$1 -fno-sanitize-recover=all -fno-omit-frame-pointer" >/dev/null
}
