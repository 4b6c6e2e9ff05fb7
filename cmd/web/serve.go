package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"time"

	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/version"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web"
)

type serveFlags struct {
	Addr  string     `group:"Serving" default:"127.0.0.1:8080" help:"Address to listen on."`
	URL   publicURL  `group:"Serving" name:"url" placeholder:"URL" help:"Address that visitors see behind a reverse proxy, such as https://example.edu/fiberlift."`
	Proxy []network  `group:"Serving" placeholder:"CIDR" help:"Addresses of proxies on other machines, whose X-Forwarded-For is believed."`
	Token string     `group:"Serving" env:"FIBERLIFT_TOKEN" help:"Access token, which is then needed for anything but reading permalinks."`
	Rate  uint       `group:"Serving" default:"100" help:"Changes a second that one visitor may ask for; 0 means any number."`
	Quota limit.Size `group:"Serving" placeholder:"SIZE" help:"Most that results and notebooks may take, such as 20G (default: no limit)."`

	LogFormat string     `group:"Serving" default:"text" enum:"text,json" help:"Format of the log on standard error: text or json."`
	LogLevel  slog.Level `group:"Serving" default:"info" help:"debug (which adds every request), info, warn or error."`

	Workers         uint           `group:"Computing" default:"4" help:"Small computations that run at once, and as many long ones."`
	Quick           limit.Duration `group:"Computing" default:"3s" help:"Time after which a computation counts as long."`
	TimeLimit       limit.Duration `group:"Computing" default:"24h" help:"Time cap of each computation."`
	MemoryLimit     limit.Size     `group:"Computing" default:"4G" help:"Memory cap of each computation."`
	Checkpoints     string         `group:"Computing" type:"path" placeholder:"FOLDER" help:"Folder in which to keep checkpoints (default: that of the database)."`
	CheckpointEvery limit.Duration `group:"Computing" default:"1m" help:"Time between the checkpoints of a computation."`
	KeepCheckpoints limit.Duration `group:"Computing" default:"7d" help:"Time for which the checkpoint of a computation that was stopped is kept, to go on from."`
	Slurm           worker.Slurm   `group:"Computing" embed:""`
}

const shortestToken = 12

// Validate is called by kong.
func (f serveFlags) Validate() error {
	switch {
	case f.Token != "" && len(f.Token) < shortestToken:
		return fmt.Errorf("an access token of fewer than %d characters could be guessed", shortestToken)
	case f.Workers == 0:
		return errors.New("--workers must be at least 1")
	}
	_, err := f.Slurm.Chosen()
	return err
}

// publicURL is a whole address, or a path alone.
type publicURL struct{ url.URL }

var plainPath = regexp.MustCompile(`^(/[\w~-][\w.~-]*)*/?$`)

func (p *publicURL) UnmarshalText(text []byte) error {
	u, err := url.Parse(string(text))
	if err != nil || !plainPath.MatchString(u.Path) || u.Opaque != "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" ||
		(u.Scheme != "" || u.Host != "") && (u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
		return fmt.Errorf("%q is not an address such as https://example.edu/fiberlift, or a path such as /fiberlift", text)
	}
	p.URL = *u
	return nil
}

// network is a range of addresses, or one address.
type network struct{ *net.IPNet }

func (n *network) UnmarshalText(text []byte) (err error) {
	if ip := net.ParseIP(string(text)); ip != nil {
		n.IPNet = &net.IPNet{IP: ip, Mask: net.CIDRMask(128, 128)}
		return nil
	}
	_, n.IPNet, err = net.ParseCIDR(string(text))
	return err
}

// collectAbove has garbage collected early once the heap is this large. It refuses nothing.
const collectAbove = 192 << 20

type serveCommand struct{}

func (serveCommand) Run(ctx context.Context, line *grammar) (err error) {
	f := line.serveFlags
	f.startLog()
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(collectAbove)
	}
	// Workers and Slurm's records have no use for it.
	if err := os.Unsetenv("FIBERLIFT_TOKEN"); err != nil {
		return err
	}
	slurm, err := f.Slurm.Chosen()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", f.Addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	db, err := store.Open(ctx, line.DB)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	db.SetQuota(int64(f.Quota))
	queue := jobs.Start(db, jobs.Config{
		Workers: int(f.Workers), Quick: time.Duration(f.Quick), Caps: limit.Caps{Time: f.TimeLimit, Memory: f.MemoryLimit},
		Checkpoints: line.checkpointFolder(), CheckpointInterval: time.Duration(f.CheckpointEvery),
		CheckpointLife: time.Duration(f.KeepCheckpoints), Slurm: slurm,
	})
	defer queue.Stop()
	go purge(ctx, db)

	config := web.Config{
		URL: f.URL.URL, Loopback: listener.Addr().(*net.TCPAddr).IP.IsLoopback(), Token: f.Token, Rate: float64(f.Rate), Silence: time.Minute,
	}
	for _, proxy := range f.Proxy {
		config.Proxies = append(config.Proxies, proxy.IPNet)
	}
	slog.Info("Fiberlift is serving", "url", "http://"+listener.Addr().String()+f.URL.Path, "db", line.DB, "version", version.String())
	if !config.Loopback && f.Token == "" {
		slog.Warn("anyone who reaches this address can start computations; FIBERLIFT_TOKEN would prevent that")
	}
	return serve(ctx, listener, web.New(db, queue, config))
}

// checkpointFolder is never one that the user has named, since the queue removes whatever has aged in it.
func (g *grammar) checkpointFolder() string {
	return filepath.Join(cmp.Or(g.Checkpoints, filepath.Dir(g.DB)), filepath.Base(g.DB)+"-checkpoints")
}

// purge removes, once a day, what was deleted so long ago that nobody will undo it.
func purge(ctx context.Context, db *store.Store) {
	const day = 24 * time.Hour
	for ; ctx.Err() == nil; time.Sleep(day) {
		if err := db.Purge(ctx, time.Now().Add(-30*day)); err != nil && ctx.Err() == nil {
			slog.Warn("deleted notebooks could not be purged", "error", err)
		}
	}
}

func (f serveFlags) startLog() {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	var handler slog.Handler = slog.NewTextHandler(os.Stderr, options)
	if f.LogFormat == "json" {
		handler = slog.NewJSONHandler(os.Stderr, options)
	}
	slog.SetDefault(slog.New(handler))
}

// serve answers requests until ctx ends, and then gives those that have begun some seconds to finish.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, MaxHeaderBytes: 64 << 10,
		// WriteTimeout counts from the end of the header, and the handler extends it as it writes.
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, WriteTimeout: 4 * time.Minute, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(slog.Default().Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	slog.Info("stopping; unfinished computations resume at the next start")
	grace, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
