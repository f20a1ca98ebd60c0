#!/usr/bin/env bash
# man-page.sh PROGRAM SHARE-DIRECTORY: writes the manual page, from the program's own help.
set -euo pipefail

verbatim() {
    echo .nf
    "$1" "${@:2}" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
    echo .fi
}

cat <<TEXT
.\" -*- coding: UTF-8 -*-
.TH CORRFIT 1 "" "$("$1" --version)"
.SH NAME
corrfit \- derive and judge engineering correlations
.SH SYNOPSIS
$(verbatim "$1")
.SH COMMANDS
TEXT
"$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\( [a-z-]\+\)\?\)  .*/\1/p' | while read -ra command; do
    echo ".SS ${command[*]}"
    verbatim "$1" "${command[@]}"
done
cat <<TEXT
.SH FILES
.TP
$2/corrfit/README.md
The manual's first page.
.TP
$2/corrfit/datasets
The example data. The examples above run in $2/corrfit, or beside a copy of this folder.
TEXT
