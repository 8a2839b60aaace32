# "make" builds ./plugin, which runs main.py as it is then: only a change in requirements.txt needs another make.

PYTHON ?= python3

plugin: .venv/installed
	printf '%s\n' '#!/bin/sh' 'here=$$(dirname "$$(readlink -f "$$0")")' 'exec "$$here/.venv/bin/python" "$$here/main.py" "$$@"' > $@
	chmod +x $@

# The environment also sees the packages that you have installed, such as a solver's, and most often pip.
.venv/installed: requirements.txt
	"$(PYTHON)" -m venv --system-site-packages --without-pip .venv
	.venv/bin/python -c 'import pip' 2>/dev/null || "$(PYTHON)" -m venv --system-site-packages .venv
	.venv/bin/python -m pip install --quiet --no-compile --disable-pip-version-check --requirement requirements.txt
	touch $@

test: plugin
	.venv/bin/python -m unittest

clean:
	rm -rf plugin .venv __pycache__

.PHONY: test clean
