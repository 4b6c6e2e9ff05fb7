// Command web serves the Fiberlift notebook.
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web"
)

type flags struct {
	Addr    string `default:"127.0.0.1:8080" help:"Address to listen on."`
	DB      string `name:"db" type:"path" help:"SQLite file (default: fiberlift/fiberlift.db in the user's data folder)."`
	Workers int    `default:"4" help:"Computations that run at once."`
	Memory  int64  `default:"4096" help:"Memory cap of each computation, in MB."`
}

func main() {
	jobs.BecomeWorker()
	var f flags
	command := kong.Parse(&f, kong.Description("Serve the Fiberlift notebook."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	command.FatalIfErrorf(serve(ctx, f))
}

func serve(ctx context.Context, f flags) (err error) {
	if f.DB == "" {
		if f.DB, err = defaultDatabase(); err != nil {
			return err
		}
	}
	listener, err := net.Listen("tcp", f.Addr)
	if err != nil {
		return err
	}
	db, err := store.Open(ctx, f.DB)
	if err != nil {
		return err
	}
	defer db.Close()
	queue, err := jobs.Start(ctx, db, jobs.Config{Workers: f.Workers, Memory: f.Memory << 20})
	if err != nil {
		return err
	}
	server := &http.Server{Handler: web.New(db, queue), ReadHeaderTimeout: 10 * time.Second}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	fmt.Fprintf(os.Stderr, "Fiberlift is at http://%s\n", listener.Addr())
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	return errors.Join(err, server.Shutdown(ctx), queue.Stop(ctx))
}

// defaultDatabase returns the path of the database in the user's data folder, and makes its folder.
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
	folder = filepath.Join(folder, "fiberlift")
	return filepath.Join(folder, "fiberlift.db"), os.MkdirAll(folder, 0o700)
}
