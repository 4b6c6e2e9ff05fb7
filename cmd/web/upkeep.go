package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"text/tabwriter"
	"time"

	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/store"
)

// withStore opens the database beside any server that is using it.
func withStore(ctx context.Context, line *grammar, use func(*store.Store) error) error {
	db, err := store.OpenShared(ctx, line.DB)
	if err != nil {
		return err
	}
	err = use(db)
	if store.Full(err) {
		err = fmt.Errorf("%w; even removing needs a little room, which deleting old checkpoints in %s may give", err, line.checkpointFolder())
	}
	return errors.Join(err, db.Close())
}

type usageCommand struct {
	Top uint `default:"10" help:"How many of the largest results and notebooks to list."`
}

func (c usageCommand) Run(ctx context.Context, line *grammar) error {
	return withStore(ctx, line, func(db *store.Store) error {
		usage, err := db.Usage(ctx)
		if err != nil {
			return err
		}
		prunable, err := db.Prunable(ctx, time.Now())
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintf(table, "%v\tin use, which the quota counts\n", limit.Size(usage.Used))
		fmt.Fprintf(table, "%v\t  %s\n", totalSize(usage.Results), digits.Counted(len(usage.Results), "result"))
		fmt.Fprintf(table, "%v\t    %s never opened, and not referred to\n", totalSize(prunable), digits.Grouped(len(prunable)))
		fmt.Fprintf(table, "%v\t  %s\n", totalSize(usage.Notebooks), digits.Counted(len(usage.Notebooks), "notebook"))
		fmt.Fprintf(table, "%v\tfree within the file\n", limit.Size(usage.Free))
		fmt.Fprintf(table, "%v\tcheckpoints, in %s\n", folderSize(line.checkpointFolder()), line.checkpointFolder())
		c.listLargest(table, "results", "/r/", usage.Results)
		c.listLargest(table, "notebooks", "/n/", usage.Notebooks)
		return table.Flush()
	})
}

func (c usageCommand) listLargest(w io.Writer, noun, route string, items []store.Item) {
	items = items[:min(uint(len(items)), c.Top)]
	if len(items) > 0 {
		fmt.Fprintf(w, "\nThe largest %s:\n", noun)
	}
	listItems(w, route, items)
}

// listItems quotes each label, since a visitor's title must not steer the operator's terminal.
func listItems(w io.Writer, route string, items []store.Item) {
	for _, item := range items {
		fmt.Fprintf(w, "%v\t%s%s\t%s\t%.60q\n", limit.Size(item.Bytes), route, item.ID, item.Created().UTC().Format(time.DateOnly), item.Label)
	}
}

func totalSize(items []store.Item) (total limit.Size) {
	for _, item := range items {
		total += limit.Size(item.Bytes)
	}
	return total
}

// folderSize passes over what a running server removes meanwhile.
func folderSize(folder string) (total limit.Size) {
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			total += limit.Size(info.Size())
		}
	}
	return total
}

type removeCommand struct {
	Link string `arg:"" help:"The link of the result, notebook or snapshot, or its id."`
}

var idInLink = regexp.MustCompile(`(?:^|/[rn]/|/results/)([a-z0-9]{20})(?:$|[/?#])`)

func (c removeCommand) Run(ctx context.Context, line *grammar) error {
	match := idInLink.FindStringSubmatch(c.Link)
	if match == nil {
		return fmt.Errorf("%q is neither a link such as https://example.edu/r/ID nor an id of 20 letters and digits", c.Link)
	}
	id := match[1]
	return withStore(ctx, line, func(db *store.Store) error {
		err := db.RemoveResult(ctx, id)
		if err == nil {
			fmt.Printf("Removed the result %s.\n", id)
		}
		if !errors.Is(err, store.ErrNotFound) {
			return err
		}
		results, err := db.RemoveNotebook(ctx, id)
		if errors.Is(err, store.ErrNotFound) {
			return fmt.Errorf("there is no result or notebook %s", id)
		} else if err != nil {
			return err
		}
		fmt.Printf("Removed the notebook %s. Its forks and snapshots stay.\n", id)
		for _, result := range results {
			fmt.Printf("So does its result /r/%s\n", result)
		}
		return nil
	})
}

type pruneCommand struct {
	OlderThan limit.Duration `default:"30d" help:"Spare what was asked for or finished more recently."`
	DryRun    bool           `help:"List the results, and remove nothing."`
}

func (c pruneCommand) Run(ctx context.Context, line *grammar) error {
	return withStore(ctx, line, func(db *store.Store) error {
		prune, verb := db.Prune, "Removed"
		if c.DryRun {
			prune, verb = db.Prunable, "Would remove"
		}
		items, err := prune(ctx, time.Now().Add(-time.Duration(c.OlderThan)))
		listItems(os.Stdout, "/r/", items)
		fmt.Printf("%s %s, of %v.\n", verb, digits.Counted(len(items), "result"), totalSize(items))
		return err
	})
}

type compactCommand struct{}

func (compactCommand) Run(ctx context.Context, line *grammar) error {
	return withStore(ctx, line, func(db *store.Store) error { return db.Compact(ctx) })
}
