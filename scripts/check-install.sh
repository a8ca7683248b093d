#!/usr/bin/env bash
# Installs the committed state from a git URL and from the packaged crates, and runs the main job
# with each binary outside the checkout. Run it before a release.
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
  "$root/bin/termbench" run --set robbins --op gen
done
