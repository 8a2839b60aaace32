package driver

import (
	"strings"

	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/internal/human"
)

// What became of a plugin's proofs.
const (
	noProofs        = "none"
	auditedProofs   = "audited"
	unauditedProofs = "unaudited"
)

// pluginParts says what part each plugin had in a run.
type pluginParts []result.Plugin

func (parts pluginParts) with(proofs string) (paths []string) {
	for _, part := range parts {
		if part.Proofs == proofs {
			paths = append(paths, part.Path)
		}
	}
	return paths
}

// addTo writes the parts into a result, if there are any.
func (parts pluginParts) addTo(file *result.File) {
	if len(parts) > 0 {
		file.Plugins, file.Unaudited = parts, new(parts.with(unauditedProofs) != nil)
	}
}

// trust says in a line what the bound rests on. It is empty for a run without plugins.
func (parts pluginParts) trust(hasReference bool) string {
	switch {
	case len(parts) == 0:
		return ""
	case parts.with(unauditedProofs) != nil:
		return "The proof rests on the unaudited plugin " + human.Escape(strings.Join(parts.with(unauditedProofs), " and ")) + "; --audit checks it.\n"
	case parts.with(auditedProofs) != nil && !hasReference:
		return "The proof was audited without a trusted oracle: no column was found that refutes a claim of " +
			human.Escape(strings.Join(parts.with(auditedProofs), " and ")) + ".\n"
	case parts.with(auditedProofs) != nil:
		return "The proof was audited: a built-in oracle confirmed every claim of " + human.Escape(strings.Join(parts.with(auditedProofs), " and ")) + ".\n"
	}
	return "The proof rests on no plugin.\n"
}
