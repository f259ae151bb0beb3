package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"lrh/kernel/cell/internal/lower"
)

// Redefinition
//
// Go has no way to declare a name again, so each cell is a package of its own,
// which sees the session's definitions in a scope around it. After any cell the
// session should mean what one program of all current definitions would. Checking
// that program anew would make each cell slower than the last, so the task is to
// find the few definitions that must be compiled again.
//
// Code depends on a name in one of two ways.
//
//   - By reference. A call goes through a slot, and a variable has storage, both
//     found by name and type (see package lower). A new function or variable of
//     an identical type takes over the slot or the storage, and its users are
//     right as they stand. That is what interchangeable tests.
//   - By copy. The value of a constant, the layout of a type, the body of a
//     generic function and the type of anything are built into the code. If they
//     change, each user must be checked and compiled again.
//
// A user that is checked again is a new object in the new package, and go/types
// tells types apart by their objects. So a type that merely mentions a changed
// one is a changed type itself, and the users of a user follow: include closes
// over scope.users. A method can only be declared beside its type, so either
// brings the other along. A variable has no declaration to repeat, and is restated
// with its type alone; it keeps its value if the layout comes out the same.
//
// Whether a function or a variable has kept its type is known only after the
// check. So revise iterates: seed takes what is certain from the syntax, attempt
// checks, and learn adds the users of what turned out to differ. A user may also
// fail now, which must not fail the cell, as the next cell may mend it. If only
// its body fails, it gets one that reports the reason when called (badBody), and
// its callers stay sound. Otherwise it is left out (failed), and its users fail
// in the next round. Failures count only in a round that has included nothing
// new, as before that they may come from an old type meeting a new one. The three
// sets only grow, within the session's names, so the iteration ends.
//
// Function values that exist already are beyond this; see premises.go.

// revision works out which earlier definitions a cell affects. They are checked
// again with the cell, in one package, until no more are found.
type revision struct {
	*state
	unit    *unit
	hoisted []ast.Decl // the leading variables, if they are initialized as a package's

	fresh   map[string]bool // defined by the cell, or removed by it
	removed []string
	again   map[string]bool

	// Why earlier definitions no longer compile: in their body only, or at all.
	// A variable that fails keeps its old type.
	badBody, failed map[string]string
}

// check type-checks a cell against the session, and changes nothing.
func (st *state) check(u *unit) *attempt {
	hoisted := u.leadingVariables()
	result := st.revise(u, hoisted)
	if len(result.problems) > 0 && hoisted != nil && !u.isProgram {
		// In order, "var x = x + 1" reads the earlier x.
		if inOrder := st.revise(u, nil); len(inOrder.problems) < len(result.problems) {
			return inOrder
		}
	}
	return result
}

func (st *state) revise(u *unit, hoisted []ast.Decl) *attempt {
	r := &revision{
		state: st, unit: u, hoisted: hoisted, fresh: map[string]bool{}, again: map[string]bool{},
		badBody: map[string]string{}, failed: map[string]string{},
	}
	r.seed()
	for {
		before := r.size()
		a := r.attempt()
		r.learn(a)
		if r.size() == before {
			return a
		}
	}
}

func (r *revision) size() int { return len(r.again) + len(r.badBody) + len(r.failed) }

// seed includes what is affected whatever the types turn out to be.
func (r *revision) seed() {
	for _, decl := range slices.Concat(r.unit.decls, r.hoisted) {
		for name := range declared(decl) {
			r.fresh[name] = true
		}
	}
	for _, imported := range r.unit.imports {
		r.fresh[imported.name] = true
	}
	for _, decl := range r.unit.decls {
		if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.TYPE {
			r.removeMethods(group)
		}
	}
	for _, decl := range r.unit.decls {
		_, isFunction := decl.(*ast.FuncDecl)
		for name := range declared(decl) {
			if !isFunction {
				r.includeUsers(name)
			}
			r.include(owner(name))
		}
	}
	for _, imported := range r.unit.imports {
		r.includeUsers(imported.name)
	}
	for _, name := range r.unit.refresh {
		r.include(name)
		r.includeUsers(name)
	}
}

// removeMethods forgets the methods that were written beside the earlier
// declaration of a type, if this cell looks like an edit of that one.
func (r *revision) removeMethods(decl *ast.GenDecl) {
	name := decl.Specs[0].(*ast.TypeSpec).Name.Name
	old := r.definitions[name]
	if old == nil || old.decl == nil {
		return
	}
	hasMethods := slices.ContainsFunc(slices.Collect(maps.Keys(r.fresh)), func(other string) bool { return owner(other) == name })
	if !hasMethods && r.textOf(old.decl) != r.textOf(decl) {
		return
	}
	for user := range r.users[name] {
		if owner(user) == name && r.definitions[user].origin == old.origin && !r.fresh[user] {
			r.fresh[user], r.removed = true, append(r.removed, user)
		}
	}
}

func (st *state) textOf(node ast.Node) string {
	text, start := st.sources.Locate(node.Pos())
	return text.Content[start:min(start+int(node.End()-node.Pos()), len(text.Content))]
}

// include has a definition checked again. A method and its type go together,
// as a type cannot gain a method from another package.
func (r *revision) include(name string) {
	d := r.definitions[name]
	if d == nil || r.again[name] || r.fresh[name] {
		return
	}
	if _, isImport := d.object.(*types.PkgName); isImport {
		return
	}
	r.again[name] = true
	r.include(owner(name))
	r.includeUsers(name)
}

func (r *revision) includeUsers(name string) {
	for user := range r.users[name] {
		r.include(user)
	}
}

// learn includes the users of what has changed its type, and sets aside what has failed.
func (r *revision) learn(a *attempt) {
	included := len(r.again)
	for name, d := range a.definitions {
		if old := r.definitions[name]; old == nil || !interchangeable(old.object, d.object) {
			r.includeUsers(name)
		}
	}
	if len(r.again) > included {
		return // the failures so far may come from what was left out
	}
	for name, variable := range a.retyped {
		if lower.Layout(variable.Type()) != lower.Layout(r.definitions[name].object.Type()) {
			r.failed[name] = "its type has changed"
		}
	}
	maps.Copy(r.failed, a.failed)
	for name, message := range a.badBody {
		if r.badBody[name] != "" {
			r.failed[name] = r.badBody[name]
		}
		r.badBody[name] = message
	}
}
