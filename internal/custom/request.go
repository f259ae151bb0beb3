package custom

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// A Request is a module or package to compile in.
type Request struct {
	Path    string // empty for a folder, until its go.mod has been read
	Version string // any query that go get takes; empty for the latest
	Folder  string // absolute
}

// remote matches PATH[@VERSION], and nothing that the go command could take for a flag.
var remote = regexp.MustCompile(`^(\w[\w.~+/-]*)(?:@([\w.+/<>=-]+))?$`)

// ParseRequests reads the arguments of --with.
func ParseRequests(arguments []string) ([]Request, error) {
	var requests []Request
	for _, argument := range arguments {
		if strings.HasPrefix(argument, ".") || filepath.IsAbs(argument) {
			folder, err := filepath.Abs(argument)
			if err == nil {
				_, err = os.Stat(folder)
			}
			if err != nil {
				return nil, err
			}
			if _, err := os.Stat(filepath.Join(folder, "go.mod")); err != nil {
				return nil, fmt.Errorf("%s has no go.mod; name a module's top folder, or run go mod init NAME there", argument)
			}
			requests = append(requests, Request{Folder: folder})
			continue
		}
		match := remote.FindStringSubmatch(argument)
		if match == nil || strings.Contains(match[1], "...") {
			return nil, fmt.Errorf("%q is neither MODULE[@VERSION], such as github.com/google/uuid@v1.6.0, nor a folder, such as ./mymodels", argument)
		}
		r := Request{Path: strings.TrimSuffix(match[1], "/"), Version: match[2]}
		if _, err := os.Stat(filepath.Join(argument, "go.mod")); err == nil && r.isStandard() {
			return nil, fmt.Errorf("for the folder %s, write ./%s", argument, argument)
		}
		requests = append(requests, r)
	}
	return requests, nil
}

// isStandard follows the go command: other paths begin with a host's name.
func (r Request) isStandard() bool {
	first, _, _ := strings.Cut(r.Path, "/")
	return r.Folder == "" && !strings.Contains(first, ".")
}

// String returns the request as an argument of --with.
func (r Request) String() string {
	switch {
	case r.Folder != "":
		return r.Folder
	case r.Version != "":
		return r.Path + "@" + r.Version
	}
	return r.Path
}

var (
	majorVersion = regexp.MustCompile(`[./]v\d+$`)
	notInName    = regexp.MustCompile(`[^a-z0-9._-]+`)
)

// DefaultName names a kernel after its first request.
func DefaultName(requests []Request) string {
	name := path.Base(majorVersion.ReplaceAllString(requests[0].Path+filepath.ToSlash(requests[0].Folder), ""))
	return "lrh-" + notInName.ReplaceAllString(strings.ToLower(name), "-")
}
