// Command apidiff lists the changes that would break a program written against an earlier tree of this module.
//
//	go run ./scripts/apidiff OLD NEW
package main

import (
	"fmt"
	"go/types"
	"log"
	"os"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

// rises is the one constant whose value is meant to change.
const rises = "EngineVersion: value changed"

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: apidiff OLD NEW")
	}
	broken := false
	for _, change := range apidiff.ModuleChanges(load(os.Args[1]), load(os.Args[2])).Changes {
		if !change.Compatible && !strings.Contains(change.Message, rises) {
			fmt.Println(change.Message)
			broken = true
		}
	}
	if broken {
		os.Exit(1)
	}
}

// load returns the packages of the module in a folder that other modules can import.
func load(folder string) *apidiff.Module {
	found, err := packages.Load(&packages.Config{Dir: folder, Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}, "./...")
	if err != nil || packages.PrintErrors(found) > 0 || len(found) == 0 {
		log.Fatalf("%s does not load: %v", folder, err)
	}
	var public []*types.Package
	for _, p := range found {
		if p.Name != "main" && !strings.Contains(p.PkgPath+"/", "/internal/") {
			public = append(public, p.Types)
		}
	}
	return &apidiff.Module{Path: found[0].Module.Path, Packages: withoutAliases(public)}
}
