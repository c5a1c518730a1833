set positional-arguments

# List the recipes
default:
    @just --list

# Run the tests that need only Rust
test:
    cargo test --workspace

# Check formatting and lints
lint:
    cargo fmt --all --check
    cargo clippy --workspace --all-targets -- --deny warnings

# Lint and type-check the review page's scripts. Needs Node.js
lint-page:
    npm --prefix crates/dismatch-report ci
    npm --prefix crates/dismatch-report run check

# Run everything that CI runs
ci:
    bash .ci/run

# Time classify and check on ontologies or folders of them: just bench FOLDER --peer 'COMMAND'
bench *arguments:
    @just _bench corpus "$@"

# Time check, define and --against on generated ontologies, large and awkward
bench-scale *arguments:
    @just _bench scale "$@"

# Time --top, --min-score, --since, define, lookup, fix and solving again after a new constraint, each beside a check
bench-beside-check ontology *merges:
    @just _bench beside_check "$@"
    @just _bench refine "$1"

# Time saving a decision and showing a diff on the review page, each beside a check
bench-review ontology:
    @just _bench review "$@"

# Compare the engines, also on a folder of problems
bench-solver *arguments:
    @just _bench solver "$@"

# Cargo would run a benchmark in its crate's folder, where relative paths mean something else.
_bench name *arguments:
    @cargo build --quiet --profile shipped
    @shift; DISMATCH=$PWD/target/shipped/dismatch cargo bench --quiet --bench {{ name }} --config "target.'cfg(all())'.runner = ['sh', '-c', 'cd \"\$0\" && exec \"\$@\"', '$PWD']" -- "$@"

# Fit the weights of the model to the keys in a folder, and measure them on what is left out. Needs NumPy
fit corpus:
    cargo build --release --package dismatch-check --example signals
    python3 crates/dismatch-check/fit/fit.py target/release/examples/signals "$1"

# Rewrite the published JSON Schemas
schemas:
    cargo run --quiet -- schema check >docs/schema/check.json
    cargo run --quiet -- schema lookup >docs/schema/lookup.json
    cargo run --quiet -- schema solve >docs/schema/solve.json

# Build the release archive in target/dist
dist:
    bash scripts/dist.sh

# Fit the weights for definitions. Each stem names an ontology that lacks some, with the key beside it
fit-definitions +stems:
    cargo build --release --package dismatch --package dismatch-check --bins --example clues
    python3 crates/dismatch-check/fit/fit_definitions.py target/release/examples/clues target/release/dismatch "$@"

# Fit the weights for requested terms to OBO files, and to the later merges that a folder has for some of them
fit-lookup merges +ontologies:
    cargo build --release --package dismatch-check --example resemblances
    python3 crates/dismatch-check/fit/fit_lookup.py target/release/examples/resemblances "$@"

# Build the wheel in target/wheels. Needs maturin
wheel:
    bash scripts/wheel.sh
