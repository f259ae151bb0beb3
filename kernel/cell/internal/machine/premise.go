package machine

import "sync/atomic"

// epoch advances after each change of a premise, a method or a lineage, in any
// session. What was found out about those holds until then.
var epoch atomic.Int64

// Premise is a definition as code was compiled with it. Such code cannot be
// called while the definition is another.
type Premise struct {
	Name     string
	outdated atomic.Bool
}

// SetOutdated says whether the definition is another now.
func (p *Premise) SetOutdated(outdated bool) {
	if p.outdated.Swap(outdated) != outdated {
		epoch.Add(1)
	}
}

// OutdatedCall stops a run that calls code which rests on an earlier definition of this name.
type OutdatedCall string

func init() { epoch.Add(1) } // so that new code is not verified

// verifyPremises fails if a premise of the frame's code no longer holds.
func (fr *Frame) verifyPremises() {
	now := epoch.Load()
	if fr.code.verified.Load() == now {
		return
	}
	for _, premise := range fr.code.Premises {
		if premise.outdated.Load() {
			fr.At = fr.code.Pos
			fr.Abort(OutdatedCall(premise.Name))
		}
	}
	fr.code.verified.Store(now)
}
