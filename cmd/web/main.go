// Command web serves the Fiberlift notebook, and looks after its database. See docs/server.md.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/internal/version"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

type grammar struct {
	DB      string           `name:"db" env:"FIBERLIFT_DB" type:"path" placeholder:"FILE" help:"SQLite file (default: fiberlift/fiberlift.db in the user's data folder)."`
	Version kong.VersionFlag `help:"Print the version."`
	serveFlags

	Serve   serveCommand   `cmd:"" default:"1" help:"Serve the notebook. This is the default."`
	Backup  backupCommand  `cmd:"" help:"Copy the database to a new file, even while it is served."`
	Restore restoreCommand `cmd:"" help:"Replace the database by a backup, even while it is served. What it held is kept beside it."`
	Usage   usageCommand   `cmd:"" help:"Report what takes the space."`
	Remove  removeCommand  `cmd:"" help:"Remove one result, notebook or snapshot for good. Its link then answers 410."`
	Prune   pruneCommand   `cmd:"" help:"Remove the results that were never opened and that nothing refers to."`
	Compact compactCommand `cmd:"" help:"Give the room of what was removed back to the disk."`
}

func main() {
	worker.Become()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C then ends the program at once

	var line grammar
	parser := kong.Must(&line, kong.Description("The Fiberlift notebook."), kong.Vars{"version": version.String()},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(&line))
	command, err := parser.Parse(os.Args[1:])
	if err != nil {
		parser.Errorf("%v", err)
		os.Exit(2)
	}
	if line.DB == "" {
		line.DB, err = defaultDatabase()
		parser.FatalIfErrorf(err)
	}
	parser.FatalIfErrorf(command.Run())
}

func defaultDatabase() (string, error) {
	folder, err := os.UserConfigDir()
	if runtime.GOOS != "darwin" && runtime.GOOS != "windows" {
		folder, err = os.UserHomeDir()
		folder = filepath.Join(folder, ".local", "share")
		if data := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
			folder, err = data, nil
		}
	}
	if err != nil {
		return "", fmt.Errorf("%w; name a database with --db", err)
	}
	return filepath.Join(folder, "fiberlift", "fiberlift.db"), nil
}

type backupCommand struct {
	File string `arg:"" type:"path" help:"The backup to write."`
}

func (c backupCommand) Run(ctx context.Context, line *grammar) error {
	return store.Backup(ctx, line.DB, c.File)
}

type restoreCommand struct {
	File string `arg:"" type:"existingfile" help:"The backup to read."`
}

func (c restoreCommand) Run(ctx context.Context, line *grammar) error {
	kept, err := store.Restore(ctx, line.DB, c.File)
	if err == nil && kept != "" {
		fmt.Fprintf(os.Stderr, "Restored. The database as it was before is in %s\n", kept)
	}
	return err
}
