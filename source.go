// Package source holds the module's own source, from which lrh build compiles
// kernels with more packages. The module has no address to fetch it from, and
// this way the source is always that of the running binary.
package source

import "embed"

// Files are all that package kernel and the generator of symbols need.
//
//go:embed go.mod go.sum internal kernel lrhlib symbols kernel/cell/internal/library/_generic
var Files embed.FS
