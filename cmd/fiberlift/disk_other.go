//go:build !linux && !darwin

package main

func freeSpace(string) (byteSize, bool) { return 0, false }
