package checkpoint

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFolderResumesAndClearsOnlyItsOwn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "states")
	first := New(path, 0)
	if state, err := first.Load("aa"); state != nil || err != nil || first.Used() {
		t.Fatalf("an empty folder gives %q, %v", state, err)
	}
	for _, save := range [][2]string{{"aa", "old"}, {"aa", "new"}, {"bb", "other"}} {
		if err := first.Save(save[0], []byte(save[1])); err != nil {
			t.Fatal(err)
		}
	}
	second := New(path, 0)
	if state, err := second.Load("aa"); string(state) != "new" || err != nil {
		t.Fatalf("loaded %q, %v", state, err)
	}
	if err := second.Clear(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(path); len(left) != 1 || left[0].Name() != "bb" {
		t.Errorf("left are %v, want only the other problem's state", left)
	}
	if err := first.Clear(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("the empty folder is left")
	}
}
