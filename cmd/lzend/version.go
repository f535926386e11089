package main

import (
	"runtime/debug"
	"strings"
)

// version is set by the linker in release archives.
var version string

// versionOf falls back on the version that `go install` or `go build` has recorded.
func versionOf(build *debug.BuildInfo, known bool) string {
	if version != "" {
		return version
	}
	if known && strings.HasPrefix(build.Main.Version, "v") {
		return build.Main.Version[1:]
	}
	return "0.0.0-devel"
}
