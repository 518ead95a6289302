#!/usr/bin/env bash
# build-image.sh [docker|podman]: builds the image `coilsim`, by default with Docker if its engine answers.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

base=debian:bookworm-slim

case ${1:-$(docker info >/dev/null 2>&1 && echo docker || echo podman)} in
    docker) engine=docker options=() ;;
    # The OCI format has no HEALTHCHECK.
    podman) engine=docker/podman.sh options=(--format docker --pull=never) ;;
    *) echo "Usage: $0 [docker|podman]" >&2 && exit 2 ;;
esac

make_base() {
    if ! command -v mmdebstrap >/dev/null; then
        echo "$base cannot be pulled. Install mmdebstrap, and it will be made from Debian's packages." >&2
        exit 1
    fi
    echo "$base cannot be pulled, so making it from Debian's packages." >&2
    archive=$(mktemp --suffix=.tar)
    trap 'rm -f "$archive"' EXIT
    mmdebstrap --quiet --variant=apt bookworm "$archive"
    "$engine" import "$archive" "$base"
}

"$engine" image inspect "$base" >/dev/null 2>&1 || "$engine" pull "$base" || make_base

if revision=$(git describe --always --dirty --abbrev=40 --exclude='*' 2>/dev/null); then
    options+=(--label "org.opencontainers.image.revision=$revision")
fi
# On the host's network, apt reaches whichever mirror or proxy the host does.
"$engine" build "${options[@]}" --network=host --file docker/Dockerfile --tag coilsim .
