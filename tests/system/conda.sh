#!/usr/bin/env bash
# Builds the conda environments from conda-forge, and compares their results with those of the pinned versions.
# Needs micromamba. Works on a copy of the checkout's tracked files.
set -euo pipefail
command -v micromamba > /dev/null || { echo "micromamba is missing"; exit 1; }
bin=${BIN:-$PWD/.venv/bin}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
results=reports/example/results.csv

for copy in pinned built checkout; do
    mkdir "$work/$copy"
    git ls-files -z | tar --null --files-from - -c | tar -x -C "$work/$copy"
done
(cd "$work/pinned" && "$bin/gwurt" run $results --quiet)

cd "$work/built"
micromamba create --yes --quiet --prefix "$work/gwurt" --file environment.yml
env -u PYTHONPATH micromamba run --prefix "$work/gwurt" gwurt run --quiet
cmp {.,"$work/pinned"}/$results
echo "environment.yml gives the same bytes."

# Snakemake builds the jobs' environment with conda itself.
micromamba create --yes --quiet --prefix "$work/conda" --override-channels --channel conda-forge conda
export PATH=$work/conda/condabin:$PATH CONDA_CHANNELS=conda-forge
in_conda=(--sdm conda --conda-prefix "$work/envs")

cd "$work/checkout"
"$bin/snakemake" "${in_conda[@]}" --quiet rules progress
"$bin/gwurt" init "$work/study"
(cd "$work/study" && "$bin/gwurt" run $results --quiet "${in_conda[@]}")
for folder in checkout study; do
    cmp "$work"/{$folder,pinned}/$results
    # Only the jobs' environment lacks Snakemake.
    grep -q '"pandas"' "$work/$folder"/reports/example/snapshots/*/snapshot.json
    if grep -q '"snakemake"' "$work/$folder"/reports/example/snapshots/*/snapshot.json; then
        echo "The jobs in $folder ran outside conda."
        exit 1
    fi
done
echo "So does --sdm conda, in a checkout and in a study folder."
