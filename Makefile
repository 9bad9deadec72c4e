# Each target first installs what it lacks, and says so.

PYTHON := .venv/bin/python
NEED := sh scripts/need.sh

.PHONY: audit test proofs lint docs bench mutants cross-check release-check

audit:
	@$(NEED) rust
	cargo run --release --locked -- audit

test: proofs
	@$(NEED) rust python fortran
	cargo test --locked
	NLS_ORACLE="$(CURDIR)/target/debug/nls-oracle" $(PYTHON) -m pytest -q -n auto --maxprocesses 4

proofs:
	@$(NEED) coq
	$(MAKE) -j2 -C proofs

lint:
	@$(NEED) rust linters python
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked --all-targets --no-default-features -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m mypy

# Rewrites the generated pages and the snapshots. Review the difference before you commit it.
docs:
	NLS_ORACLE_UPDATE=1 INSTA_UPDATE=always $(MAKE) test

bench:
	@$(NEED) rust python peers
	cargo build --release --locked
	$(CC) -O2 benches/peers/arb_table1.c -o target/release/arb_table1 $$([ -f /usr/include/flint/acb.h ] || echo -lflint-arb) -lflint -lgmp
	$(PYTHON) benches/speed.py
	$(PYTHON) benches/check.py
	$(PYTHON) benches/files.py
	$(CC) -O3 -march=native -ffast-math benches/peers/fftw_solver.c -o target/release/fftw_solver -lfftw3 -lm
	$(PYTHON) benches/at_size.py

# A mutant that hangs the tests counts as caught. cargo-mutants then exits with 3, whatever else it found.
OR_HANGS := || { [ $$? -eq 3 ] && [ ! -s mutants.out/missed.txt ]; }
mutants:
	@$(NEED) rust mutants
	cargo mutants -f 'src/spec/*' -f src/engine/equation.rs -C --test=spec -C --test=coq_values -C --test=engine_matches_spec $(OR_HANGS)
	cargo mutants -f 'src/certify/*.rs' -f src/number/magnitude.rs --features cli -C --lib -- certify:: sizes_do $(OR_HANGS)
	cargo mutants -f 'src/check/{judge,residual,rounding,tolerances,single,formulas,bound,verdict,candidate,trajectory}.rs' -f src/number/sizes.rs \
	    -f src/engine/residual.rs -C --lib -- -E 'test(check::) - test(promise::)' $(OR_HANGS)

cross-check:
	@$(NEED) rust aarch64
	sh scripts/cross-check.sh

# FROM=package installs the crate that `cargo package` makes, and FROM=git the last commit. Both then try the Python package.
FROM := package
release-check:
	@$(NEED) rust python
	sh scripts/release-check.sh $(FROM)
	sh scripts/release-check-python.sh
