//go:build !linux && !darwin

package main

import "github.com/fiberlift/fiberlift/internal/limit"

func freeSpace(string) (limit.Size, bool) { return 0, false }
