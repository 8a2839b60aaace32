package depthfirst

// LastSearchUsed names the aids of the oracle's last search.
func (o *Oracle) LastSearchUsed() (aids []string) {
	for _, t := range o.tables {
		if t.shift == 0 {
			aids = append(aids, "an exact table")
		} else {
			aids = append(aids, "a rounded table")
		}
	}
	if len(o.slots) > 0 {
		aids = append(aids, "the memo")
	}
	return aids
}
