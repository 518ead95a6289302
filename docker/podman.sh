#!/usr/bin/env bash
# Runs podman with the given arguments, and with containers.conf where its defaults cannot work.
set -euo pipefail

# As root, podman asks for this many files for each container, and starts none if it is refused.
if [[ $EUID -eq 0 && -z ${CONTAINERS_CONF:-} ]] && ! (ulimit -n 1048576) 2>/dev/null; then
    CONTAINERS_CONF=$(realpath "$(dirname "${BASH_SOURCE[0]}")/containers.conf")
    export CONTAINERS_CONF
fi
exec podman "$@"
