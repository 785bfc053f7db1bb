#!/usr/bin/env bash
# Makes sure of pdflatex, and puts bussproofs.sty into the folder $1 if the installation lacks it.
# What is missing comes from Debian's packages, which takes root.
set -euo pipefail

folder=${1:?usage: install-tex-live.sh FOLDER}

if ! command -v pdflatex >/dev/null; then
  if [ "$(id -u)" != 0 ]; then
    echo "The LaTeX test needs pdflatex on the PATH." >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends texlive-latex-base
fi

# Its package depends on 100 MB of others, so this one file is taken out of it.
if ! TEXINPUTS="$folder:" kpsewhich bussproofs.sty >/dev/null; then
  mkdir -p "$folder"
  cd "$folder"
  apt-get update -qq
  apt-get download -qq texlive-science
  dpkg-deb --fsys-tarfile texlive-science_*.deb | tar --extract --wildcards --transform 's|.*/||' '*/bussproofs.sty'
  rm texlive-science_*.deb
fi
