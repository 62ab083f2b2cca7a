package relations

import (
	"encoding/json"
	"io"
	"strconv"
	"strings"
)

// A guard on a field outlives a call that cannot write the field.

type Record struct {
	Name string
	Size int
}

func (r *Record) Label() (string, uint16) {
	if r.Size < 0 || r.Size > 65535 {
		return "", 0
	}
	name := strings.ToUpper(r.Name)
	return name, uint16(r.Size)
}

func (r *Record) Path() ([]string, uint8) {
	if r.Size < 0 || r.Size > 255 {
		return nil, 0
	}
	parts := strings.Split(r.Name, "/")
	return parts, uint8(r.Size)
}

func (r *Record) Text() (string, uint8) {
	if r.Size < 0 || r.Size > 255 {
		return "", 0
	}
	text := strconv.Itoa(r.Size)
	return text, uint8(r.Size)
}

func (r *Record) Load(data []byte) uint8 {
	if r.Size < 0 || r.Size > 255 {
		return 0
	}
	if json.Unmarshal(data, r) != nil {
		return 0
	}
	return uint8(r.Size) // want "conv"
}

// The writer may hold r too.
func (r *Record) Announce(w io.Writer) uint8 {
	if r.Size < 0 || r.Size > 255 {
		return 0
	}
	io.WriteString(w, r.Name)
	return uint8(r.Size) // want "conv"
}

func (r *Record) Renamed(change func(rune) rune) (string, uint8) {
	if r.Size < 0 || r.Size > 255 {
		return "", 0
	}
	name := strings.Map(change, r.Name)
	return name, uint8(r.Size) // want "conv"
}

// A slice of a field hands a new struct to the callee.

type slot struct{ count int }

type Rack struct {
	slots [2]slot
	label []byte
	at    int
}

func (r *Rack) Mark() byte { return r.label[r.at] }

func overfill(slots []slot) { slots[0].count = 1000 }

func CountOfNewRack(others []slot) uint8 {
	r := &Rack{}
	r.slots[0].count = 1
	overfill(others)
	return uint8(r.slots[0].count)
}

func CountOfOverfilledRack() uint8 {
	r := &Rack{}
	r.slots[0].count = 1
	overfill(r.slots[:])
	return uint8(r.slots[0].count) // want "conv"
}
