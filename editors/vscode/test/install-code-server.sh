#!/usr/bin/env bash
# Installs code-server (VS Code 1.100.3, served to a browser) into the folder $1, unless it is there.
# It needs Node.js 20, a C++ compiler, Chromium and ripgrep; as root on Debian it installs the last two.
set -euo pipefail

version=4.100.3
folder=${1:?usage: install-code-server.sh FOLDER}

if ! command -v chromium >/dev/null || ! command -v rg >/dev/null; then
  if [ "$(id -u)" != 0 ]; then
    echo "The VS Code tests need chromium and rg (ripgrep) on the PATH." >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium ripgrep fonts-dejavu-core
fi

[ -e "$folder/installed-$version" ] && exit 0
mkdir -p "$folder"
cd "$folder"
top=$PWD

# The packages' own install scripts download binaries, so they are skipped, and the few native
# modules that VS Code needs are compiled against the headers of the local Node.js.
npm_config_nodedir=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
export npm_config_nodedir JOBS=max
fetch() { npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"; }

echo '{"private": true}' >package.json
fetch --save-exact "code-server@$version"
npm_config_build_from_source=true npm rebuild argon2

cd node_modules/code-server/lib/vscode
fetch --omit=dev
npm rebuild @vscode/spdlog native-watchdog
npm explore node-pty -- node-gyp rebuild --silent
ln -sfn node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
(cd extensions && fetch --omit=dev)

touch "$top/installed-$version"
