package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

// input is a command with the matrices of its project, by the extensions of their files.
type input struct {
	// command is one of 4ti2's, or semigroup.
	command string
	files   map[string]matrix
}

func (in input) save(folder, name string) error {
	texts := map[string]string{}
	for extension, m := range in.files {
		texts[extension] = oracle.Matrix(m)
	}
	switch m, basis := in.files["mat"], in.files["lat"]; {
	case in.command == "semigroup":
		request, err := semigroupRequest(m)
		if err != nil {
			return err
		}
		texts = map[string]string{"json": request, "in": oracle.NormalizInput(transposed(m))}
	case in.command == "hilbert" && m != nil:
		texts["in"] = normalizCone("equations", m) + "nonnegative\n"
	case in.command == "hilbert":
		texts["in"] = normalizCone("inequalities", transposed(basis))
	}
	for extension, text := range texts {
		if err := os.WriteFile(filepath.Join(folder, name+"."+extension), []byte(text), 0o600); err != nil {
			return err
		}
	}
	return nil
}

func normalizCone(kind string, rows matrix) string {
	_, entries, _ := strings.Cut(oracle.Matrix(rows), "\n")
	return fmt.Sprintf("amb_space %d\nHilbertBasis\n%s %d\n%s\n", len(rows[0]), kind, len(rows), entries)
}

func (in input) ours(t track, name string) side {
	if in.command == "semigroup" {
		return t.ourSemigroup(name + ".json")
	}
	return in.leaving(t.ourSide(in.command, "1", name), name)
}

// leaving sets the file that a command of 4ti2's leaves.
func (in input) leaving(s side, name string) side {
	s.output = name + "." + oracle.Outputs[in.command]
	if in.command == "minimize" {
		// Its one vector has no count of rows before it.
		s.read = func(text []byte) (compute.Matrix, error) { return side{}.vectors(append([]byte("1 "), text...)) }
	}
	return s
}

func (in input) peers(name string) []side {
	normaliz := side{command: []string{"normaliz", "-x=1", "--gen", name}, output: name + ".gen"}
	fourTiTwo := in.leaving(side{command: []string{"4ti2-" + in.command, "-q", "-p", "64", name}}, name)
	switch in.command {
	case "semigroup":
		return []side{normaliz}
	case "hilbert":
		if basis := in.files["lat"]; basis != nil {
			// Normaliz gives the coefficients of the basis.
			normaliz.read = func(text []byte) (compute.Matrix, error) {
				vectors, err := side{}.vectors(text)
				for i, coefficients := range vectors {
					vectors[i] = compute.NewMatrix(transposed(basis)).Apply(coefficients)
				}
				return vectors, err
			}
		}
		return []side{normaliz, fourTiTwo}
	}
	return []side{fourTiTwo}
}

// agree compares our answer with a peer's, as far as right answers must be the same.
func (in input) agree(ours, theirs compute.Matrix) bool {
	m := in.files["mat"]
	key := invariant(in.command, m)
	switch {
	case in.command == "minimize":
		key = func(v compute.Vector) string {
			return compute.NewMatrix(slices.Concat(m, in.files["cost"])).Apply(v).String()
		}
	case in.command == "markov" && (m == nil || slices.Min(m[0]) <= 0):
		// Without a grading at hand there are no degrees to compare, and 4ti2's basis need not be minimal.
		return len(ours) <= len(theirs) && (len(ours) > 0) == (len(theirs) > 0)
	}
	return slices.Equal(sortedKeys(ours, key), sortedKeys(theirs, key))
}

// semigroupRequest asks for no holes, since Normaliz lists none.
func semigroupRequest(m matrix) (string, error) {
	request, err := json.Marshal(compute.Request{Op: "semigroup", Matrix: compute.NewMatrix(m), MaxMoves: new(0)})
	return string(request), err
}

func (t track) ourSemigroup(file string) side {
	ours := t.ourSide("run", "1", file)
	ours.output, ours.read = standardOutput, func(text []byte) (compute.Matrix, error) {
		var answer struct {
			Basis compute.Matrix `json:"hilbert_basis"`
		}
		err := json.Unmarshal(text, &answer)
		return answer.Basis, err
	}
	return ours
}
