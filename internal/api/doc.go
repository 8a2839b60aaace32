// Package api tests that the Go packages and the Python SDK offer what the folder api records.
package api
