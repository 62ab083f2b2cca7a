package kit

// A Profile says how a code-scanning service files a check's findings.
type Profile struct {
	// Title is an identifier for people, in PascalCase.
	Title     string
	Precision Precision
	Tags      []string
	// Security rates a check whose findings input can exploit, from 0.1 to 10. It is 0 for any other.
	Security float64
}

// A Precision says how often a finding is a true one.
type Precision string

// The precisions.
const (
	VeryHigh Precision = "very-high"
	High     Precision = "high"
	Medium   Precision = "medium"
	Low      Precision = "low"
)
