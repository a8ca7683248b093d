#!/usr/bin/env bash
# Installs the committed state from a git URL and from the packaged crates, and runs the manual's
# examples outside the checkout. Run it before a release; it takes about half an hour.
set -euo pipefail
repo=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$work/target"
cd "$work"

cargo install --quiet --locked --git "file://$repo" --root from-git termbench

git clone --quiet -c core.symlinks=false "$repo" clone
(cd clone && cargo package --quiet --workspace --no-verify --exclude example-engine)
rm -rf clone
patches=()
for crate in target/package/*.crate; do
  tar xzf "$crate"
  folder=$(basename "$crate" .crate)
  name=${folder%-*}
  # The libraries are in no registry, so each is taken from its unpacked package.
  [ "$name" = termbench ] || patches+=(--config "patch.crates-io.$name.path='$work/$folder'")
done
cargo install --quiet --path termbench-[0-9]* --root from-crates "${patches[@]}"

for root in from-git from-crates; do
  PATH="$work/$root/bin:$PATH" "$repo/scripts/check-examples.sh" "$root-examples" "$repo/README.md"
done
PATH="$work/from-git/bin:$PATH" "$repo/scripts/check-examples.sh" examples "$repo"/docs/*.md

# The library's README, as a crate of its own.
block() { awk -v fence="\`\`\`$1" '$0 == fence { on = 1; next } on && /^```/ { exit } on' "$2"; }
git clone --quiet "$repo" termbench
readme=termbench/crates/termbench-index/README.md
mkdir -p user/src
{ printf '[package]\nname = "user"\nedition = "2024"\n'; block toml "$readme"; } > user/Cargo.toml
block rust "$readme" > user/src/main.rs
cargo run --quiet --manifest-path user/Cargo.toml
echo "Both installations and the library work."
