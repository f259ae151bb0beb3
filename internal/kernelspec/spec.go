// Package kernelspec registers a kernel with Jupyter by writing its kernelspec.
package kernelspec

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

//go:embed logo-svg.svg
var logo []byte

const language = "go"

// kernelJSON is the file kernel.json.
type kernelJSON struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

func folder(dataDir, name string) (string, error) {
	if !regexp.MustCompile(`^[a-z0-9][a-z0-9._-]*$`).MatchString(name) {
		return "", fmt.Errorf("a kernel's name has only lower-case letters, digits, '.', '_' and '-', and %q has not", name)
	}
	return filepath.Abs(filepath.Join(dataDir, "kernels", name))
}

// Install registers executable under name in a Jupyter data directory, and
// returns the kernelspec's folder.
func Install(dataDir, name, displayName, executable string) (string, error) {
	dir, err := folder(dataDir, name)
	if err != nil {
		return "", err
	}
	content, err := json.MarshalIndent(kernelJSON{
		Argv:          []string{executable, "kernel", "{connection_file}"},
		DisplayName:   displayName,
		Language:      language,
		InterruptMode: "message",
	}, "", "  ")
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	return dir, errors.Join(
		os.WriteFile(filepath.Join(dir, "logo-svg.svg"), logo, 0o644),
		os.WriteFile(filepath.Join(dir, "kernel.json"), append(content, '\n'), 0o644))
}

// Uninstall removes the kernelspec of that name and returns its folder, or ""
// if there is none. It leaves another language's kernel of the same name alone.
func Uninstall(dataDir, name string) (string, error) {
	dir, err := Claim(dataDir, name)
	if err != nil {
		return "", err
	}
	if _, err := os.Stat(filepath.Join(dir, "kernel.json")); err != nil {
		return "", nil
	}
	return dir, os.RemoveAll(dir)
}

// Claim returns the folder for the kernelspec of that name, unless it holds another language's.
func Claim(dataDir, name string) (string, error) {
	dir, err := folder(dataDir, name)
	if err != nil {
		return "", err
	}
	content, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	var installed kernelJSON
	if json.Unmarshal(content, &installed) == nil && installed.Language != language {
		return "", fmt.Errorf("%s holds a kernel for %q, not for Go; it was left in place", dir, installed.Language)
	}
	return dir, nil
}
