#!/usr/bin/env bash
# Installs the package outside the checkout, from `npm pack`'s file and from git, and has each copy serve a project.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME="$scratch/cache"

frame() { printf 'Content-Length: %d\r\n\r\n%s' "${#1}" "$1"; }

check() {
  npm install --silent --prefer-offline --prefix "$scratch/$1" "$2"
  {
    frame '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"initializationOptions":{"checkOnSave":false}}}'
    frame '{"jsonrpc":"2.0","id":2,"method":"workspace/symbol","params":{"query":"Vec*"}}'
  } | (cd "$scratch/examples/inventory" && "$scratch/$1/node_modules/.bin/ferrolens") >"$scratch/$1.out"
  grep -q '"name":"Vec"' "$scratch/$1.out" || { echo "installed from $1, the server does not find Vec" >&2; exit 1; }
  echo "installed from $1: ok"
}

cp -R "$checkout/examples" "$scratch"
(cd "$checkout" && npm pack --silent --pack-destination "$scratch" >/dev/null)
check pack "$scratch"/ferrolens-*.tgz
check git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
