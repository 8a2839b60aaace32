# "make" builds ./plugin. With -mod=mod, go.mod follows your imports and the SDK's.

GO ?= go
export CGO_ENABLED ?= 0
export GOWORK := off

plugin:
	$(GO) build -mod=mod -buildvcs=false -o $@ .

test:
	$(GO) test -mod=mod .

clean:
	rm -f plugin

# Go knows best whether the plugin is up to date.
.PHONY: plugin test clean
