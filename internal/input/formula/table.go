package formula

// A table finds a formula by its key. Making formulas is much of a trail's work, and a map would hash every byte of the key.
type table struct {
	// slots holds the id of a formula plus 1, or 0. At most half are in use.
	slots []int32
	all   []*Expr
	// spare is room for the next formulas.
	spare []Expr
}

func (k *key) hash() uint32 {
	const odd = 0x9e3779b97f4a7c15
	h := k.Number*odd ^ uint64(k.Kind) ^ uint64(k.Op)<<8 ^ uint64(k.Type.Width)<<16
	for _, part := range [...]*Expr{k.X, k.Y, k.Z} {
		if h = (h ^ h>>29) * odd; part != nil {
			h += uint64(part.id) + 1
		}
	}
	return uint32(h * odd >> 32)
}

// slotOf returns the slot that holds a key, or the free one where it would go.
func (t *table) slotOf(k *key) *int32 {
	mask := uint32(len(t.slots) - 1)
	for i := k.hash(); ; i++ {
		if slot := &t.slots[i&mask]; *slot == 0 || t.all[*slot-1].key == *k {
			return slot
		}
	}
}

// intern returns the formula of a key, and whether it is new.
func (t *table) intern(k key) (e *Expr, isNew bool) {
	const leastSlots, mostSpare = 64, 64
	if 2*len(t.all) >= len(t.slots) {
		t.slots = make([]int32, max(leastSlots, 4*len(t.slots)))
		for _, known := range t.all {
			*t.slotOf(&known.key) = known.id + 1
		}
	}
	slot := t.slotOf(&k)
	if *slot != 0 {
		return t.all[*slot-1], false
	}
	if len(t.spare) == 0 {
		t.spare = make([]Expr, min(mostSpare, 8+len(t.all)/2))
	}
	e, t.spare = &t.spare[0], t.spare[1:]
	e.key, e.id = k, int32(len(t.all))
	t.all, *slot = append(t.all, e), e.id+1
	return e, true
}
