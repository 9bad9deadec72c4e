#!/bin/sh
# Usage: check.sh DIR. Checks what the compiled theorems in DIR rest on, and that each has an instance.
set -eu
export LC_ALL=C
allowed=$(cd "$(dirname "$0")" && pwd)/axioms.txt
cd "$1"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

refuse() {
    echo "refused: $*" >&2
    exit 1
}

# Runs the commands on standard input, with the theorems and instances loaded.
coq() {
    { echo "From NLS Require Import Hypotheses. From NLS Require Instances $modules."; cat; } > "$scratch/Query.v"
    coqc -q -noglob -R . NLS "$scratch/Query.v"
}

sources=$(find . -name build -prune -o -name '*.v' -print)
if grep -nwE 'Admitted|Admit|admit|Axioms?|Parameters?|Conjectures?' $sources /dev/null >&2; then
    refuse 'an unproved statement'
fi
# Anything else in Theorems.v would escape the checks below, or change what a statement means.
others='Lemma|Corollary|Fact|Remark|Proposition|Property|Example|Definition|Let|Notation|Section|Module'
if grep -nE "(^|[^[:alnum:]_])($others) |.Theorem " Theorems.v >&2; then
    refuse 'Theorems.v may hold only `Theorem name` at the start of a line'
fi

theorems=$(grep '^Theorem ' ./*.v /dev/null | sed -E "s|^\./(.*)\.v:Theorem +([^ :({]+).*|\1.\2|")
[ -n "$theorems" ] || refuse 'no theorems'
modules=$(echo "$theorems" | cut -d. -f1 | sort -u | tr '\n' ' ')

for theorem in $theorems; do
    echo "Goal True. classify $theorem. Abort."
done | coq > "$scratch/needs"
if grep '^buried ' "$scratch/needs" >&2; then
    refuse 'a hypothesis inside a conclusion, where no instance reaches it'
fi
conditional=$(sed -n 's/^instance //p' "$scratch/needs")
instances=
for theorem in $conditional; do
    grep -q "^Example ${theorem#*.}_instance " Instances.v || refuse "$theorem has hypotheses but no instance"
    instances="$instances Instances.${theorem#*.}_instance"
done
for theorem in $conditional; do
    echo "Check (Instances.${theorem#*.}_instance : hypotheses $theorem)."
done | coq > /dev/null || refuse 'an instance that does not state the hypotheses of its theorem'

# One term that holds them all has the assumptions of them all, and walks the libraries once.
{
    echo 'Set Printing Width 100000. Definition everything := (tt'
    for name in $theorems $instances; do echo ", @$name"; done
    echo '). Print Assumptions everything.'
} | coq > "$scratch/printed"
grep -qxE 'Axioms:|Closed under the global context' "$scratch/printed" || refuse 'no list of assumptions'
if grep -vE '^( |Axioms:$|Closed under the global context$)' "$scratch/printed" |
    sed 's/ :.*//' | grep -vxFf "$allowed" >&2; then
    refuse 'an assumption that is not in trust/axioms.txt'
fi

echo "$(echo $theorems | wc -w) theorems and $(echo $instances | wc -w) instances rest only on the allowed axioms."
