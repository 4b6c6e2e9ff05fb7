//go:build linux

package main

import (
	"compress/gzip"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// Each folder of testdata holds what one release wrote: a database, and the export of a notebook and its snapshot in it,
// whose key is fixtureKey. Never change them; when a format changes, add a folder.
const fixtureKey = "the-key-of-the-fixture"

func eachFixture(t *testing.T, test func(t *testing.T, folder, exported string)) {
	files, _ := filepath.Glob("testdata/*/notebook.json")
	if files == nil {
		t.Fatal("there are no fixtures")
	}
	for _, file := range files {
		exported, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(filepath.Dir(file)), func(t *testing.T) { test(t, filepath.Dir(file), string(exported)) })
	}
}

// lost returns the path of something in old JSON that is missing or different now, or "". Additions are no loss.
func lost(old, now any) string {
	switch old := old.(type) {
	case map[string]any:
		members, _ := now.(map[string]any)
		for name, member := range old {
			if path := lost(member, members[name]); path != "" {
				return "." + name + path
			}
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(old) {
			return " (its length)"
		}
		for i := range old {
			if path := lost(old[i], items[i]); path != "" {
				return fmt.Sprintf("[%d]%s", i, path)
			}
		}
	default:
		if !reflect.DeepEqual(old, now) {
			return fmt.Sprintf(" (%v, was %v)", now, old)
		}
	}
	return ""
}

func (s *server) expectExport(notebook, exported string) {
	s.t.Helper()
	old := decode[map[string]any](s.t, exported)
	delete(old, "version")
	if path := lost(old, decode[any](s.t, s.expect(200, "GET", notebook+"/export", "").body)); path != "" {
		s.t.Errorf("%s has lost %s", notebook, path)
	}
}

// unpack writes a fixture's database to path, and returns the rows of some queries.
func unpack(t *testing.T, folder, path string, queries ...string) (answers [][][3]string) {
	packed, err := os.Open(filepath.Join(folder, "database.db.gz"))
	must(t, err)
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	must(t, err)
	data, err := io.ReadAll(unpacked)
	must(t, err)
	must(t, os.WriteFile(path, data, 0o600))
	db, _ := sql.Open("sqlite3", path)
	defer db.Close()
	for _, query := range queries {
		rows, err := db.Query(query)
		must(t, err)
		var all [][3]string
		for row := [3]string{}; rows.Next(); all = append(all, row) {
			must(t, rows.Scan(&row[0], &row[1], &row[2]))
		}
		must(t, rows.Err())
		if all == nil {
			t.Fatal("nothing answers " + query)
		}
		answers = append(answers, all)
	}
	return answers
}

const selectOutcomes = `SELECT id, status, coalesce(
	(SELECT group_concat(moves, '' ORDER BY first) FROM move_pages WHERE result_id = id AND part = '#body'), body, error) FROM results`

// parsed keeps numbers as text, since some are too long for a float.
func parsed(t *testing.T, text string) (value any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	must(t, decoder.Decode(&value))
	return value
}

func TestEarlierDatabasesOpenWhole(t *testing.T) {
	unlessShort(t)
	eachFixture(t, func(t *testing.T, folder, exported string) {
		s := newStoppedServer(t)
		stored := unpack(t, folder, s.db, selectOutcomes, `SELECT id, frozen, title FROM notebooks`)
		s.start()
		for _, row := range stored[0] {
			id, status, body := row[0], row[1], row[2]
			r := s.finished(id)
			if page := s.expect(200, "GET", "/r/"+id, "").body; strings.Contains(page, "could not be drawn") {
				t.Errorf("result %s is not drawn", id)
			}
			if want := strings.NewReplacer("queued", "done", "running", "done").Replace(status); r.Status != want {
				t.Errorf("result %s was %s, and is %s: %s", id, status, r.Status, r.Error)
			} else if status == "failed" {
				contains(t, r.Error, body)
			}
			if status != "done" {
				continue
			}
			if path := lost(parsed(t, body), parsed(t, string(r.Result))); path != "" {
				t.Errorf("result %s has lost %s", id, path)
			}
			if set := decode[struct{ Count *int }](t, body); set.Count != nil && *set.Count < 10_000 {
				if lines := strings.Count(s.expect(200, "GET", "/r/"+id+"/moves/4ti2", "").body, "\n"); lines != 1+*set.Count {
					t.Errorf("result %s lists %d of its %d moves", id, lines-1, *set.Count)
				}
			}
		}
		for _, row := range stored[1] {
			notebook, frozen, title := "/n/"+row[0], row[1] == "1", row[2]
			s.expectExport(notebook, exported)
			page := s.expect(200, "GET", notebook, "").body
			contains(t, page, "/r/")
			if frozen && (strings.Contains(page, "Stale") || strings.Contains(page, "an earlier input")) {
				t.Errorf("the snapshot %s has gone stale", notebook)
			}
			if !frozen {
				rename := fmt.Sprintf(`{"was":%q,"title":"Still mine"}`, title)
				s.expect(403, "POST", notebook+"/title", rename)
				s.expect(200, "POST", notebook+"/title", rename, "Cookie", "fiberlift_key="+fixtureKey)
			}
		}
	})
}

func TestEarlierExportsImportAndRun(t *testing.T) {
	unlessShort(t)
	eachFixture(t, func(t *testing.T, _, exported string) {
		s := newServer(t)
		notebook := s.upload(200, exported).Request.URL.Path
		s.expectExport(notebook, exported)
		var cells []cellState
		eventually(t, "every cell has run", func() bool {
			cells = decode[struct{ Cells []cellState }](t, s.expect(200, "GET", notebook+"/state", "").body).Cells
			return !slices.ContainsFunc(cells, func(c cellState) bool { return c.Busy })
		})
		for i, typed := range decode[struct{ Cells []struct{ Kind string } }](t, exported).Cells {
			if typed.Kind != "text" && typed.Kind != "source" && cells[i].Result == "" {
				t.Errorf("the %s cell has no result: %s", typed.Kind, cells[i].Status)
			}
		}
	})
}

func TestRemovedLinksOfAnEarlierDatabaseStayGone(t *testing.T) {
	unlessShort(t)
	s := newStoppedServer(t)
	removed := unpack(t, "testdata/format-2", s.db, `SELECT id, '', '' FROM removed`)[0]
	s.start()
	for _, row := range removed {
		s.expect(410, "GET", "/r/"+row[0], "")
	}
}
