# `make` checks everything. `make fixture` rewrites the values that the Rust tests read.

COQC := coqc -q -noglob -R . NLS
SOURCES := $(wildcard *.v lemmas/*.v trust/*.v)
FIXTURE := ../fixtures/coq-values.txt

.PHONY: all trust refusals fixture fixture-is-current readme-is-current clean
.DELETE_ON_ERROR:

all: trust refusals fixture-is-current readme-is-current

trust: $(SOURCES:.v=.vo)
	sh trust/check.sh .

refusals: trust/Hypotheses.vo
	sh trust/refusals.sh

%.vo: %.v
	$(COQC) $<

build/coq-values.txt: Fixture.vo
	echo 'Require Import String NLS.Fixture. Goal True. print_fixture. Abort.' > build/Print.v
	$(COQC) build/Print.v > build/printed.txt
	sed 's/^"//; s/"%string$$//' build/printed.txt > $@

fixture-is-current: build/coq-values.txt
	@diff -u $(FIXTURE) $< || { echo 'The fixture has drifted: see `make -C proofs fixture`.' >&2; exit 1; }

fixture: build/coq-values.txt
	cp $< $(FIXTURE)

readme-is-current:
	@for name in $$(awk '/^Theorem / { print $$2 }' Theorems.v); do \
	  grep -q "\`$$name\`" README.md || { echo "README.md does not name $$name." >&2; exit 1; }; \
	done

clean:
	rm -rf build .*.cache $(foreach d,. lemmas trust,$d/*.vo $d/*.vok $d/*.vos $d/.*.aux)

build/depends: $(SOURCES)
	mkdir -p build
	coqdep -R . NLS $(SOURCES) > $@

ifneq ($(MAKECMDGOALS),clean)
include build/depends
endif
