.POSIX:
SOURCES := $(wildcard *.v lemmas/*.v)
all: $(SOURCES:.v=.vo)
%.vo: %.v
	coqc -q -noglob -R . NLS $<
build/depends: $(SOURCES)
	mkdir -p build
	coqdep -R . NLS $(SOURCES) > $@
include build/depends
