# `make` checks everything. `make fixture` rewrites the values that the Rust tests read.

COQC := coqc -q -noglob -R . NLS
SOURCES := $(wildcard *.v lemmas/*.v)
FIXTURE := ../fixtures/coq-values.txt

.PHONY: all fixture fixture-is-current clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo) fixture-is-current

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

clean:
	rm -rf build .*.cache $(foreach d,. lemmas,$d/*.vo $d/*.vok $d/*.vos $d/.*.aux)

build/depends: $(SOURCES)
	mkdir -p build
	coqdep -R . NLS $(SOURCES) > $@

ifneq ($(MAKECMDGOALS),clean)
include build/depends
endif
