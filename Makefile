# "make" builds ./bp. "make test" installs its tools in .tools/ and runs every check.

# As ./bp is built. The steps then share their compiled packages.
export CGO_ENABLED := 0

GO     ?= go
PYTHON ?= $(shell command -v python3 || command -v python)

HIGHS_VERSION := 1.15.1
LINT_VERSION  := 2.12.2
RUFF_VERSION  := 0.17.8
MYPY_VERSION  := 2.5.0
# Plugins need a protobuf at least as new as this compiler's, and OR-Tools pins its own: so raise it only for a reason.
GRPC_VERSION  := 1.76.0
GRPC_GO_VERSION := v1.6.2

# A stamp holds its tool's version, so that a new pin installs afresh.
HIGHS_STAMP := .tools/highs-$(HIGHS_VERSION).stamp
LINT_STAMP  := .tools/golangci-lint-$(LINT_VERSION).stamp
PY_STAMP    := .tools/python-$(RUFF_VERSION)-$(MYPY_VERSION).stamp
GRPC_STAMP  := .tools/grpc-$(GRPC_VERSION)-$(GRPC_GO_VERSION).stamp

MYPY = PYTHONPATH=.tools/python:.tools/grpc "$(PYTHON)" -m mypy --cache-dir .tools/mypy-cache

.PHONY: build test tools generate generated-check format-check vet lint unit python race dist clean

build:
	$(GO) build -o bp ./cmd/bp

test: format-check generated-check vet lint unit python race

tools: $(HIGHS_STAMP) $(LINT_STAMP) $(PY_STAMP) $(GRPC_STAMP)

$(HIGHS_STAMP):
	$(if $(PYTHON),,$(error Python 3 with pip is needed to install HiGHS))
	rm -rf .tools/highs .tools/highs-*.stamp
	"$(PYTHON)" -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
		--target .tools/highs highsbox==$(HIGHS_VERSION)
	touch $@

# conda-forge's build saves minutes of compiling.
$(LINT_STAMP):
	rm -rf .tools/lint .tools/golangci-lint-*.stamp
	{ command -v micromamba && micromamba create --yes --quiet --prefix "$(CURDIR)/.tools/lint" --channel conda-forge golangci-lint=$(LINT_VERSION); } || \
		GOBIN="$(CURDIR)/.tools/lint/bin" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
	touch $@

$(PY_STAMP):
	$(if $(PYTHON),,$(error Python 3 with pip is needed to install ruff and mypy))
	rm -rf .tools/python .tools/python-*.stamp
	"$(PYTHON)" -m pip install --quiet --disable-pip-version-check --only-binary :all: \
		--target .tools/python ruff==$(RUFF_VERSION) mypy==$(MYPY_VERSION)
	touch $@

# The protocol's compiler, and all that the Python plugins and their type check need.
$(GRPC_STAMP):
	$(if $(PYTHON),,$(error Python 3 with pip is needed to install gRPC))
	rm -rf .tools/grpc .tools/grpc-*.stamp
	"$(PYTHON)" -m pip install --quiet --disable-pip-version-check --only-binary :all: --target .tools/grpc \
		grpcio-tools==$(GRPC_VERSION) highspy==$(HIGHS_VERSION) numpy types-grpcio types-protobuf
	GOBIN="$(CURDIR)/.tools/bin" $(GO) install google.golang.org/grpc/cmd/protoc-gen-go-grpc@$(GRPC_GO_VERSION)
	touch $@

# "make generate" follows a change in plugins/proto. The Go generator has the version that go.mod requires.
GENERATED ?= .
generate: $(GRPC_STAMP)
	$(GO) build -o .tools/bin/ google.golang.org/protobuf/cmd/protoc-gen-go
	mkdir -p "$(GENERATED)/plugins/python"
	PATH="$(CURDIR)/.tools/bin:$$PATH" PYTHONPATH=.tools/grpc "$(PYTHON)" -m grpc_tools.protoc --proto_path plugins/proto \
		--go_out="$(GENERATED)" --go_opt=module=github.com/branchprice/bp \
		--go-grpc_out="$(GENERATED)" --go-grpc_opt=module=github.com/branchprice/bp \
		--python_out="$(GENERATED)/plugins/python" --pyi_out="$(GENERATED)/plugins/python" plugins/proto/bp_plugin/v1/*.proto

generated-check: $(GRPC_STAMP)
	@fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && $(MAKE) --silent generate GENERATED="$$fresh" && \
	for file in $$(cd "$$fresh" && find . -type f); do \
		cmp -s "$$fresh/$$file" "$$file" || { echo "$$file is out of date; run make generate"; exit 1; }; \
	done

format-check:
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) || exit 1; \
	if [ -n "$$files" ]; then echo "gofmt would change:"; echo "$$files"; exit 1; fi

# The compiler and the linter spend much of their time collecting garbage.
vet lint: export GOGC ?= 300

vet:
	$(GO) vet ./...

lint: $(LINT_STAMP)
	.tools/lint/bin/golangci-lint run --allow-serial-runners ./...

unit python race: export BP_HIGHS ?= $(CURDIR)/.tools/highs/highsbox/highs_dist

# Without cgo, HiGHS is called by another route than under the race detector.
unit: $(HIGHS_STAMP) $(GRPC_STAMP)
	$(GO) test -vet=off ./...

python: build $(HIGHS_STAMP) $(PY_STAMP) $(GRPC_STAMP)
	.tools/python/bin/ruff check --no-cache .
	.tools/python/bin/ruff format --no-cache --check --exclude '*.md' --exclude '*_pb2.py*' --exclude .tools .
	$(MYPY) scripts campaigns plugins/python/bp_plugin examples/plugins
	for folder in driver/internal/scaffold/templates/python/*/ sector/spec/internal/templates/python/; do $(MYPY) $$folder || exit 1; done
	"$(PYTHON)" -B -m unittest discover --start-directory scripts

# The race detector makes a test several times slower, so it gets those with threads, deadlines or processes. RACE=./... gives it all.
RACE ?= -run 'Thread|Concurren|Cancel|Deadline|Deaf|Everything|Stop|Killed|SIG|Signal|Ctrl|Crash|Hung|Monitor|Watch|Proof|Proves|Scripts/^bench$$' \
	./framework ./framework/lp/highs ./framework/mippricer ./sector ./oracles/internal/race ./plugins ./cmd/bp \
	./internal/memory ./driver ./driver/internal/report

race: export GORACE := atexit_sleep_ms=0
race: $(HIGHS_STAMP) $(GRPC_STAMP)
	@if [ "$$($(GO) env GOOS)" = darwin ]; then \
		set -x; $(GO) test -vet=off -race -short $(RACE); \
	elif command -v $(firstword $(shell $(GO) env CC)) >/dev/null; then \
		set -x; CGO_ENABLED=1 $(GO) test -vet=off -race -short $(RACE); \
	elif [ "$$CI" = true ]; then \
		echo "The race detector needs a C compiler, and CI must run it."; exit 1; \
	else \
		echo "SKIPPED the race detector: it needs a C compiler, and there is none."; \
	fi

# The archives of a release, with their checksums.
VERSION    ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
TARGETS    ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST       ?= dist
DIST_FLAGS ?= -trimpath -buildvcs=auto -ldflags=-s

dist:
	$(if $(PYTHON),,$(error Python 3 is needed to pack the archives))
	"$(PYTHON)" -B scripts/dist.py --go "$(GO)" --flags="$(DIST_FLAGS)" "$(VERSION)" "$(DIST)" $(TARGETS)

clean:
	rm -rf bp .tools dist

-include system.mk
