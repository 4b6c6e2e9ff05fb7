package oracle

// Outputs gives the extension of the main file that each of 4ti2's commands writes.
var Outputs = map[string]string{
	"markov": "mar", "groebner": "gro", "graver": "gra", "hilbert": "hil", "zbasis": "lat", "normalform": "nf", "minimize": "min",
	"zsolve": "zinhom", "rays": "ray", "circuits": "cir", "qsolve": "qhom", "walk": "gro",
}

// FourTiTwo runs one of 4ti2's commands and returns the rows of its output, in 4ti2's order and with its signs:
//
//	moves := oracle.FourTiTwo[lattice.Matrix](t, "markov", oracle.Files{"mat": oracle.Matrix(a)})
func FourTiTwo[M ~[]V, V ~[]E, E any](t T, command string, files Files, flags ...string) M {
	t.Helper()
	after, err := Run4ti2(t, command, files, flags...)
	if err != nil {
		t.Fatalf("%v\non %v", err, files)
	}
	return Parse[M](t, after[Outputs[command]])
}

// Run4ti2 runs one of 4ti2's commands and returns all files of the project afterwards, or why 4ti2 failed.
// It asks for arbitrary precision, since 4ti2 does not always notice an overflow; a flag such as -p64 overrides that.
func Run4ti2(t T, command string, files Files, flags ...string) (Files, error) {
	t.Helper()
	Need4ti2(t)
	return run("4ti2-"+command, files, append([]string{"-q", "-p" + ArbitraryPrecision(command)}, flags...)...)
}

// ArbitraryPrecision returns the value of -p with which a command of 4ti2 cannot overflow.
func ArbitraryPrecision(command string) string {
	if command == "graver" || command == "hilbert" || command == "zsolve" {
		return "gmp"
	}
	return "arb"
}
