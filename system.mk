# "make test-system" tests ./bp with other programs: the page in a browser. The Makefile includes this file.
# What is missing is installed from Debian's packages, if make runs as root.

BP_CHROMIUM ?= $(shell for name in chromium-headless-shell chromium chromium-browser google-chrome; do command -v $$name && break; done)

.PHONY: test-system system-tools

test-system: build system-tools $(GRPC_STAMP)
	BP_CHROMIUM="$(BP_CHROMIUM)" CGO_ENABLED=0 $(GO) test -count 1 -tags system ./internal/systemtest/

system-tools:
	@if [ -n "$(BP_CHROMIUM)" ]; then :; \
	elif [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
		set -ex; apt-get update -qq; \
		DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium-headless-shell fonts-dejavu-core >/dev/null; \
	else \
		echo "Install Chromium or Chrome, or name it in BP_CHROMIUM."; exit 1; \
	fi
