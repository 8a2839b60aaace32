package depthfirst

// LastSearchUsed names the aids of the oracle's last search.
func (o *Oracle) LastSearchUsed() (aids []string) {
	if len(o.fronts) > 0 {
		aids = append(aids, "a front")
	}
	if len(o.fronts) > 1 {
		aids = append(aids, "a second mix")
	}
	if len(o.trails) > 0 {
		aids = append(aids, "a beam")
	}
	return aids
}
