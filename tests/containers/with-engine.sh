#!/bin/sh
# Runs a command beside a Docker engine of its own. Start it with `unshare --net --mount`, so that the engine's
# bridges, firewall rules and mounts never touch the machine's.
# Usage: with-engine.sh FOLDER COMMAND...
set -eu
folder=$1
shift
export PATH="$PATH:/usr/sbin:/sbin" DOCKER_HOST="unix://$folder/docker.sock" DOCKER_CONFIG="$folder/client"
ip link set lo up
# The engine also uses fixed paths under /run.
mount -t tmpfs tmpfs /run
echo "{ \"deprecated-key-path\": \"$folder/key.json\" }" >"$folder/daemon.json"
dockerd --host "$DOCKER_HOST" --config-file "$folder/daemon.json" --data-root "$folder/data" \
  --exec-root "$folder/exec" --pidfile "$folder/docker.pid" --shutdown-timeout 1 >"$folder/docker.log" 2>&1 &
engine=$!
trap 'kill $engine; wait $engine' EXIT
trap 'exit 1' INT TERM
until docker version >/dev/null 2>&1; do
  kill -0 $engine || { tail "$folder/docker.log" >&2; exit 1; }
  sleep 0.2
done
"$@"
