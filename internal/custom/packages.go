package custom

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// require adds the requests to go.mod. The folders come first, since any module may need them.
func (w workshop) require(requests []Request) error {
	// A module of the user's may require lrh, at whatever version.
	edits, queries := []string{"mod", "edit", "-replace=lrh=./"}, []string{"get"}
	for i, r := range requests {
		switch {
		case r.Folder != "":
			path, more, err := w.localModule(r.Folder)
			if err != nil {
				return err
			}
			requests[i].Path, edits = path, append(edits, more...)
		case !r.isStandard():
			queries = append(queries, r.String())
		}
	}
	_, err := w.run(edits...)
	if err == nil && len(queries) > 1 {
		_, err = w.run(queries...)
	}
	return err
}

// localModule returns a folder's module path, and the edits that bring it in.
// Its own replacements are among them, as Go heeds only the main module's.
func (w workshop) localModule(folder string) (path string, edits []string, _ error) {
	type module struct{ Path, Version string }
	var file struct {
		Module  module
		Replace []struct{ Old, New module }
	}
	output, err := w.run("mod", "edit", "-json", filepath.Join(folder, "go.mod"))
	if err == nil {
		err = json.Unmarshal(output, &file)
	}
	if path = file.Module.Path; err != nil {
		return "", nil, err
	} else if path == "" || path == "lrh" {
		return "", nil, fmt.Errorf("the go.mod in %s must name a module other than lrh", folder)
	}
	// Any version will do that fits the path.
	major := cmp.Or(strings.TrimLeft(majorVersion.FindString(path), "./"), "v0")
	edits = []string{"-require=" + path + "@" + major + ".0.0", "-replace=" + path + "=" + folder}
	for _, r := range file.Replace {
		if r.New.Version == "" && !filepath.IsAbs(r.New.Path) {
			r.New.Path = filepath.Join(folder, r.New.Path)
		}
		at := func(m module) string { return strings.TrimSuffix(m.Path+"@"+m.Version, "@") }
		if r.Old.Path != "lrh" {
			edits = append(edits, "-replace="+at(r.Old)+"="+at(r.New))
		}
	}
	return path, edits, nil
}

// packagesOf returns the packages that a request stands for. Of a module that
// is not the user's own, those that do not compile here are left out with a note.
func (w workshop) packagesOf(r Request) (paths []string, _ error) {
	candidates, err := w.candidates(r)
	if err != nil {
		return nil, err
	}
	listed, err := w.list(append([]string{"-export"}, candidates...)...)
	if err != nil {
		return nil, err
	}
	for _, p := range listed {
		switch problem := p.problem(); {
		case problem == "":
			paths = append(paths, p.ImportPath)
		case r.Folder != "" || p.ImportPath == r.Path:
			return nil, fmt.Errorf("%s: %s", p.ImportPath, problem)
		default:
			_, _ = fmt.Fprintf(w.log, "%s is left out: %s\n", p.ImportPath, problem)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no package of %s compiles here", r)
	}
	return paths, nil
}

func (w workshop) candidates(r Request) (paths []string, _ error) {
	if r.isStandard() {
		return []string{r.Path}, nil
	}
	listed, err := w.list("-find", r.Path+"/...")
	if err != nil {
		return nil, err
	}
	for _, p := range listed {
		elements := strings.Split(p.ImportPath, "/")
		wanted := p.ImportPath == r.Path || p.Module.Path == r.Path
		if wanted && p.Name != "main" && len(p.GoFiles) > 0 && !slices.Contains(elements, "internal") {
			paths = append(paths, p.ImportPath)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no package that can be imported without cgo", r)
	}
	return paths, nil
}
