package kernelspec

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// userDir returns the user's Jupyter data directory.
func userDir() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	if runtime.GOOS == "windows" {
		appData, err := os.UserConfigDir()
		return filepath.Join(appData, "jupyter"), err
	}
	if dir := os.Getenv("XDG_DATA_HOME"); dir != "" && runtime.GOOS != "darwin" {
		return filepath.Join(dir, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}

// prefixDir returns the Jupyter data directory of an installation prefix.
func prefixDir(prefix string) string { return filepath.Join(prefix, "share", "jupyter") }

// environmentDir returns the Jupyter data directory of the current Python
// environment: the active virtual one, else the one that holds this program,
// else the active conda one, else that of the python on the PATH.
func environmentDir() (string, error) {
	for _, prefix := range []string{os.Getenv("VIRTUAL_ENV"), ownEnvironment(), os.Getenv("CONDA_PREFIX")} {
		if prefix != "" {
			return prefixDir(prefix), nil
		}
	}
	for _, python := range []string{"python3", "python"} {
		if prefix, err := exec.Command(python, "-c", "import sys; print(sys.prefix)").Output(); err == nil {
			return prefixDir(strings.TrimSpace(string(prefix))), nil
		}
	}
	return "", errors.New("no Python environment is active and no python is on the PATH; name one with --prefix")
}

func ownEnvironment() string {
	executable, err := os.Executable()
	if err != nil {
		return ""
	}
	prefix := filepath.Dir(filepath.Dir(executable))
	for _, sign := range []string{"pyvenv.cfg", "conda-meta"} {
		if _, err := os.Stat(filepath.Join(prefix, sign)); err == nil {
			return prefix
		}
	}
	return ""
}
