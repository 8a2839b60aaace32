// Package api tests that the Go packages and the Python SDK offer what the folder api records, and that the code is whole on other systems.
package api
