# "make test-system" tests ./bp with other programs: the page in a browser and on paper, campaigns on a Slurm of its own,
# and the maps that GDAL and osmium export.
# What is missing is installed from Debian's packages, if make runs as root. The Makefile includes this file.

BP_CHROMIUM ?= $(shell for name in chromium-headless-shell chromium chromium-browser google-chrome; do command -v $$name && break; done)
HAS_SLURM    = $(shell PATH="$$PATH:/usr/sbin"; for name in slurmctld slurmd sbatch munged; do command -v $$name >/dev/null || exit; done; echo yes)
HAS_GIS      = $(shell command -v ogr2ogr >/dev/null && command -v osmium)
HAS_POPPLER  = $(shell command -v pdftotext)
MISSING      = $(strip $(if $(HAS_POPPLER),,poppler-utils) $(if $(HAS_GIS),,gdal-bin osmium-tool) $(if $(BP_CHROMIUM),,chromium-headless-shell fonts-dejavu-core) $(if $(HAS_SLURM),,slurmctld slurmd slurm-client munge))

.PHONY: test-system system-tools

test-system: build system-tools $(GRPC_STAMP)
	BP_CHROMIUM="$(BP_CHROMIUM)" $(GO) test -vet=off -count 1 -tags system ./internal/systemtest/ ./sector/internal/geo/crs

system-tools:
	@if [ -z "$(MISSING)" ]; then :; \
	elif [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
		set -ex; apt-get update -qq; \
		DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(MISSING) >/dev/null; \
	else \
		echo "Install what Debian calls $(MISSING). BP_CHROMIUM may name another Chromium or Chrome."; exit 1; \
	fi
