package sector

func (n *Network) Trim(sectors []Sector) []Sector { return n.trim(sectors) }
