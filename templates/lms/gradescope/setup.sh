#!/usr/bin/env bash
# Nothing is installed: lib/ holds Nullcline and its libraries. A failure here stops the image's build.
set -euo pipefail
root=${AUTOGRADER_ROOT:-/autograder}

if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
    echo "Nullcline needs Python 3.10 or later. Choose the base image Ubuntu 22.04, or a newer one." >&2
    exit 1
fi
cd "$root/source/lib"
python3 -E -S -m nullcline.app.export.autograder --check "$root"
