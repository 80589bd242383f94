#!/bin/sh
# Compiles the MPI addon: sh compile.sh [FILE]. MPICC names the compiler, and CFLAGS adds options.
# By default the addon lands beside this script, where the runtime looks first.
set -eu
sources=$(dirname "$0")
addon=${1:-$sources/addon.node}
unfinished=$addon.$(uname -n).$$
trap 'rm -f "$unfinished"' EXIT

# Node itself supplies the functions of Node-API.
if [ "$(uname -s)" = Darwin ]; then linking='-undefined dynamic_lookup'; else linking=; fi

${MPICC:-mpicc} -std=c99 -O2 -fPIC -shared $linking ${CFLAGS:-} "$sources/addon.c" "$sources/collectives.c" -o "$unfinished"
mv -f "$unfinished" "$addon"
