#!/bin/sh
# Shows that check.sh can fail: it must pass a sound development, and refuse each spoilt one for its own reason.
set -eu
trust=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$trust/Hypotheses.v" .
compile() { coqc -q -noglob -w none -R . NLS "$1"; }
compile Hypotheses.v

# expect WORDS THEOREMS [INSTANCES [LEMMAS]]: the check prints WORDS, and fails if they are a refusal.
expect() {
    echo "${4-}" > Lemmas.v
    printf 'Require Import NLS.Lemmas.\n%s\n' "$2" > Theorems.v
    printf 'From NLS Require Import Hypotheses Lemmas Theorems.\n%s\n' "${3-}" > Instances.v
    for file in Lemmas.v Theorems.v Instances.v; do compile $file; done
    case $1 in refused:*) wanted=1 ;; *) wanted=0 ;; esac
    status=0
    sh "$trust/check.sh" . > output 2>&1 || status=$?
    if [ $status -ne $wanted ] || ! grep -qF "$1" output; then
        echo "check.sh should have said \"$1\" of: $2" | cat - output >&2
        exit 1
    fi
    echo "as expected, $1"
}

sound='Theorem t n : n = 1 -> 1 = n. Proof. auto. Qed.'
vacuous='Theorem t n : n = 1 -> n = 2 -> False. Proof. congruence. Qed.'
false_by_lemma='Theorem t : 0 = 1. Proof. exact cheat. Qed.'
unproved='refused: an unproved statement'
assumed='refused: an assumption that is not in'

expect '1 theorems and 1 instances' "$sound" 'Example t_instance : hypotheses t. Proof. now exists 1. Qed.'
expect "$unproved" 'Theorem t : 0 = 1. Admitted.'
expect "$unproved" "$false_by_lemma" '' 'Axiom cheat : 0 = 1.'
expect "$assumed" "$false_by_lemma" '' 'Hypothesis h : 0 = 1. Definition cheat := h.'
expect "$assumed" "$false_by_lemma" '' \
    'Unset Guard Checking. Fixpoint loop (n : nat) : 0 = 1 := loop n. Definition cheat := loop 0.'
expect "$assumed" 'Theorem t : le_n 0 = le_0_n 0. Proof. apply proof_irrelevance. Qed.' '' \
    'Require Export ProofIrrelevance.'
expect "$assumed" "$vacuous" 'Hypothesis h : False.
Example t_instance : hypotheses t. Proof. destruct h. Qed.'
expect 'refused: Theorems.t has hypotheses but no instance' "$vacuous"
expect 'refused: an instance that does not state' "$vacuous" \
    'Example t_instance : exists n, n = 1 /\ True. Proof. now exists 1. Qed.'
expect 'refused: a hypothesis inside a conclusion' \
    'Theorem t : exists n, n = 0 /\ (n = 1 -> False). Proof. now exists 0. Qed.'
expect 'refused: Theorems.v may hold only' " $vacuous"
