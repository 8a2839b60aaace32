# "make" builds ./solve and its plugin. With -mod=mod, go.mod follows your imports and the library's.

GO ?= go
export CGO_ENABLED ?= 0
export GOWORK := off

all: solve
all: plugin/plugin

solve:
	$(GO) build -mod=mod -buildvcs=false -o $@ .

plugin/plugin:
	$(GO) build -mod=mod -buildvcs=false -o $@ ./plugin

test:
	$(GO) test -mod=mod ./...

clean:
	rm -f solve plugin/plugin

# Go knows best whether a program is up to date.
.PHONY: all solve plugin/plugin test clean
