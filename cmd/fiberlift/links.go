package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

type linksCommand struct {
	Folder string `arg:"" help:"The folder for the links. It is made if need be."`
	Remove bool   `help:"Take the links away again."`
}

// Help follows the summary of the command.
func (*linksCommand) Help() string {
	return "Each of 4ti2's commands gets two links, as in markov and 4ti2-markov. No other file is replaced or removed."
}

func (c *linksCommand) Run(s *session) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if c.Folder == "" {
		return badInput("the name of the folder is empty")
	}
	folder, err := filepath.Abs(c.Folder)
	if err != nil {
		return err
	}
	if c.Remove {
		removed, err := removeLinks(folder, program)
		fmt.Fprintf(s.stdout, "Removed %d links from %s.\n", removed, folder)
		return err
	}
	if strings.Contains(program, string(filepath.Separator)+"go-build") {
		return badInput("links to a program that go run has built would soon be dead; use go install or go build")
	}
	if err := installLinks(folder, program); err != nil {
		return err
	}
	_, err = fmt.Fprintf(s.stdout, "# The links are in place. Put their folder first on the path:\n%s\n", pathCommand(folder))
	return err
}

func linkPaths(folder string) (paths []string) {
	extension := ""
	if runtime.GOOS == "windows" {
		extension = ".exe"
	}
	for _, name := range commandNames(commandsOf4ti2()) {
		paths = append(paths, filepath.Join(folder, name+extension), filepath.Join(folder, "4ti2-"+name+extension))
	}
	return paths
}

// isOurLink reports whether path is a link to this program, or to a Fiberlift that has since been moved or replaced.
func isOurLink(path, program string) bool {
	if path == program {
		return false
	}
	target, err := os.Readlink(path)
	if err == nil && strings.TrimSuffix(filepath.Base(target), ".exe") == "fiberlift" {
		return true
	}
	return sameFile(path, program)
}

// installLinks makes every link, or none if another file has the name of one.
func installLinks(folder, program string) error {
	if strings.ContainsRune(folder, os.PathListSeparator) {
		return badInput("%s cannot be put on the path, since it holds a %q", folder, os.PathListSeparator)
	}
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return badInput("%s is a file, but the links need a folder", folder)
	}
	var taken []string
	for _, path := range linkPaths(folder) {
		if _, err := os.Lstat(path); err == nil && !isOurLink(path, program) {
			taken = append(taken, filepath.Base(path))
		}
	}
	if len(taken) > 0 {
		return badInput("%s has files that are no links to Fiberlift: %s; nothing was changed, so choose another folder", folder, strings.Join(taken, ", "))
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, path := range linkPaths(folder) {
		if err := link(program, path); err != nil {
			return err
		}
	}
	return nil
}

// link replaces path by a symbolic link or, on Windows, where those need a privilege, by a hard one.
func link(program, path string) error {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	err := os.Symlink(program, path)
	if err != nil && runtime.GOOS == "windows" {
		return os.Link(program, path)
	}
	return err
}

func removeLinks(folder, program string) (removed int, err error) {
	for _, path := range linkPaths(folder) {
		if !isOurLink(path, program) {
			continue
		}
		if err := os.Remove(path); err != nil {
			return removed, err
		}
		removed++
	}
	return removed, nil
}

// pathCommand returns the line for PowerShell on Windows, and for a POSIX shell elsewhere.
func pathCommand(folder string) string {
	if runtime.GOOS == "windows" {
		return "$env:Path = '" + strings.ReplaceAll(folder, "'", "''") + ";' + $env:Path"
	}
	return "export PATH='" + strings.ReplaceAll(folder, "'", `'\''`) + `':"$PATH"`
}
