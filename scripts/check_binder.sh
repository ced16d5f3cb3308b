#!/usr/bin/env bash
# Checks binder/ without Docker: the image's recipe, then the pinned versions in a browser. Needs Python 3.11.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3.11 -m venv "$scratch/tools"
"$scratch/tools/bin/pip" install -q jupyter-repo2docker
"$scratch/tools/bin/repo2docker" --no-build --user-id 1000 --user-name jovyan . >"$scratch/Dockerfile"
# The requirements install this package, so its source must be copied before pip runs.
steps=$(grep -oE 'src/ \$\{REPO_DIR\}|-r "binder/requirements.txt"|RUN ./binder/postBuild' "$scratch/Dockerfile" | cut -c1-3)
[ "$(echo $steps)" = "src -r RUN" ] || { echo "The recipe does not copy, install and configure, in that order."; exit 1; }

python3.11 -m venv "$scratch/binder"
"$scratch/binder/bin/pip" install -q -r binder/requirements.txt hypothesis nbval playwright pytest
"$scratch/binder/bin/pip" check
PATH="$scratch/binder/bin:$PATH" CI=true pytest --nbval notebooks tests/browser/test_hosting.py
