#!/bin/sh
# Run by `make installcheck`: the installed program finds its own data, from any directory.
#
#   installcheck.sh PROGRAM DATA-FOLDER FILE...    the FILEs must have been installed too
set -eu
program=$1 data=$2
shift 2
unset PLANSCOPE_DATA
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "installcheck: $*" >&2
    exit 1
}

for file in "$@" "$data/lessons/tutorial.lesson"; do
    [ -s "$file" ] || fail "$file is missing"
done
"$program" --example talk -H 4 --json -c count | grep -q '"count": *"2"' || fail "talk is miscounted"
"$program" --example talk -H 4 --json -c info | grep -qF "$(realpath "$data")/examples/talk/" ||
    fail "the example was not read from $data"

# An installation still works when it is moved, and then reads the data that moved with it.
mkdir bin share
cp "$program" bin/planscope
cp -R "$data" share/planscope
mv share/planscope/examples/talk share/planscope/examples/moved
bin/planscope --example moved -H 4 -c 'assert count = 2' >/dev/null || fail "a moved copy lost its data"
echo "installcheck: the installation works"
