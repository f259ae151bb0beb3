#!/usr/bin/env bash
set -euo pipefail

lab_package='jupyterlab>=4,<5'
widgets_package='jupyterlab_widgets>=3,<4' # draws the sliders

usage() {
	cat <<'TEXT'
Usage: ./install.sh [--lab [OPTION...]]

Builds lrh into ~/.local/bin, or $LRH_BIN_DIR, registers its Jupyter kernel for
this user, and checks that the kernel answers. Run it again to update.

  --lab   then open notebooks/ in JupyterLab 4, which is installed into a private
          virtual environment if none is found. Further options go to JupyterLab.
TEXT
}

fail() {
	echo "install.sh: $*" >&2
	exit 1
}

is_lab_4() {
	[[ $("$1" --version 2>/dev/null) =~ ^([0-9]+)\. ]] && ((BASH_REMATCH[1] >= 4))
}

install_lab() {
	local venv=$1
	command -v python3 >/dev/null || fail "JupyterLab needs Python 3, and python3 is not on PATH"
	echo "Installing JupyterLab into $venv"
	if python3 -m venv --clear "$venv" >/dev/null 2>&1; then
		"$venv/bin/python" -m pip install --quiet "$lab_package" "$widgets_package"
	else
		# Debian's Python cannot put pip into an environment without python3-venv.
		python3 -m venv --clear --without-pip "$venv"
		python3 -m pip --python "$venv/bin/python" install --quiet "$lab_package" "$widgets_package" ||
			fail "cannot install JupyterLab; on Debian or Ubuntu, install python3-venv first"
	fi
}

# A JupyterLab that lacks the widgets is left as it is, and finds them in a folder of ours.
lend_widgets() {
	local folder=$1
	if [ ! -d "$folder/share/jupyter" ]; then
		echo "Installing the widgets into $folder"
		python3 -m pip install --quiet --upgrade --target "$folder" "$widgets_package" ||
			echo "install.sh: for sliders, install $widgets_package beside JupyterLab" >&2
	fi
	export JUPYTER_PATH=${JUPYTER_PATH:+$JUPYTER_PATH:}$folder/share/jupyter
}

open_lab=false
case ${1-} in
"") ;;
--lab) open_lab=true && shift ;;
-h | --help) usage && exit ;;
*) usage >&2 && exit 2 ;;
esac

command -v go >/dev/null || fail "Go is not on PATH; get it from https://go.dev/dl/"
bin_dir=${LRH_BIN_DIR:-$HOME/.local/bin}
mkdir -p "$bin_dir"
bin_dir=$(cd "$bin_dir" && pwd)
cd "$(dirname "$0")"

echo "Building $bin_dir/lrh"
export CGO_ENABLED=0
go build -trimpath -buildvcs=false -o "$bin_dir/lrh" ./cmd/lrh
registered=$("$bin_dir/lrh" install --user)
echo "$registered"
go run -trimpath ./tools/probe "/${registered#* /}"
case :$PATH: in
*:"$bin_dir":*) ;;
*) echo "To use the lrh command, add $bin_dir to your PATH." ;;
esac
$open_lab || exit 0

lab=$(command -v jupyter-lab || true)
data=${XDG_DATA_HOME:-$HOME/.local/share}/lrh
if ! is_lab_4 "$lab"; then
	venv=$data/venv
	lab=$venv/bin/jupyter-lab
	is_lab_4 "$lab" || install_lab "$venv"
fi
[[ $("${lab}extension" list 2>&1) == *@jupyter-widgets/jupyterlab-manager* ]] || lend_widgets "$data/widgets"
if [ "$(id -u)" -eq 0 ]; then
	set -- --allow-root "$@"
fi
cd notebooks
PATH=$bin_dir:$PATH exec "$lab" --LabApp.default_url=/lab/tree/01-tour.ipynb "$@"
