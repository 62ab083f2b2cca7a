package kit

import "go/ast"

// A Rule is a reason to keep quiet about something that is true.
type Rule struct {
	Name string
	// Reason is one sentence, in Markdown.
	Reason string
}

// A Silence is a rule with the cases that it covers.
type Silence[Case any] struct {
	Name, Reason string
	Covers       func(*Pass, Case) bool
}

// Recovered returns the rule that every check with a witness has, for the cases whose panic is recovered.
func Recovered[Case any](isRecovered func(Case) bool) Silence[Case] {
	return Silence[Case]{
		Name:   "recovered",
		Reason: "A caller that recovers has turned the panic into an error.",
		Covers: func(_ *Pass, c Case) bool { return isRecovered(c) },
	}
}

// Silences holds the rules for one kind of finding. The first that covers a case applies.
type Silences[Case any] []Silence[Case]

// Rules returns the rules, for the check's page.
func (silences Silences[Case]) Rules() (rules []*Rule) {
	for _, s := range silences {
		rules = append(rules, &Rule{s.Name, s.Reason})
	}
	return rules
}

// Hold reports whether a rule holds back the finding that node would get, and notes which.
func (silences Silences[Case]) Hold(pass *Pass, node ast.Node, c Case) bool {
	for _, s := range silences {
		if pass.Without != pass.check.Name+"/"+s.Name && s.Covers(pass, c) {
			if pass.KeepHeld {
				pass.Add(Finding{Node: node, HeldBy: &Rule{s.Name, s.Reason}})
			}
			return true
		}
	}
	return false
}
