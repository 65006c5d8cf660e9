#!/bin/sh
# Sets up the second test stack, .venv-debian: Debian's own Python packages, which its QGIS uses.
# As root it installs the Debian packages that the tests need; with the argument "packages" it does only that.
set -eu

PACKAGES="qgis python3-qgis qgis-providers python3-geopandas python3-networkx python3-matplotlib python3-scipy
python3-openpyxl python3-venv xvfb xauth xdotool openbox
chromium poppler-utils fonts-dejavu-core fonts-noto-cjk libegl1 libgl1 git"

missing() {
    for package in $PACKAGES; do
        dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || echo "$package"
    done
}

wanted=$(missing)
if [ -n "$wanted" ] && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    echo "Installing Debian packages:" $wanted
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $wanted >/dev/null
    wanted=$(missing)
fi
[ "${1:-}" != packages ] || exit 0

if [ -n "$wanted" ]; then
    echo "These Debian packages are missing:" $wanted
    rm -f .venv-debian/installed
elif [ ! .venv-debian/installed -nt "$0" ] || [ ! -e .venv-debian/installed ]; then
    /usr/bin/python3 -m venv --system-site-packages .venv-debian
    .venv-debian/bin/python -m pip install --quiet "pytest>=8" pytest-xdist "rich>=13"
    # The pyproj of QGIS for Windows, kept off the path, for the test of the crash that it can cause.
    .venv-debian/bin/python -m pip install --quiet --no-deps --upgrade --target .venv-debian/pyproj-3.7.2 pyproj==3.7.2
    touch .venv-debian/installed
fi
