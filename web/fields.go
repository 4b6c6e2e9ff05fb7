package web

import "github.com/fiberlift/fiberlift/web/templates"

func lineField(label, hint string) templates.Field {
	return templates.Field{Widget: templates.Line, Label: label, Hint: hint}
}
func rowsField(label, hint string) templates.Field {
	return templates.Field{Widget: templates.Rows, Label: label, Hint: hint}
}

// only hides a field, while it is blank, unless the cell starts from this source.
func only(source string, f templates.Field) templates.Field {
	f.Only = source
	return f
}

const pasteHint = "Type it, or paste from a spreadsheet, 4ti2, Macaulay2, R, NumPy or LaTeX."

var directMethods = [][2]string{{"", "Whichever is faster"}, {"direct", "Directly"}}

// formFields says how each field of a request is asked for.
var formFields = map[string]templates.Field{
	"model":        lineField("Model", "The margins that stay fixed, as in [12][13][23], [Hair\u00a0Eye][Sex] or ~\u00a0Hair*Eye\u00a0+\u00a0Sex."),
	"levels":       lineField("Levels", "One number for each variable, or one for all."),
	"matrix":       rowsField("Matrix B", pasteHint),
	"lattice":      rowsField("Lattice", "Rows that generate the moves."),
	"inequalities": rowsField("Inequalities D", "A row d for each inequality d·u ≥ c."),
	"system":       {Widget: templates.Lines, Label: "Inequalities", Hint: "One to a line, as in y1 + y2 <= c. Equations are allowed."},
	"factors":      {Widget: templates.Factors, Label: "Factors"},
	"power":        lineField("Power", "How often the factors are repeated."),
	"method":       {Widget: templates.Choice, Label: "Method", Choices: directMethods},

	"costs":   rowsField("Costs", "Rows c₁, c₂, … compared in turn. Fractions are allowed."),
	"point":   lineField("Table", "A point of the fiber: a count for each cell."),
	"margins": lineField("Margins", "Instead of a table: its image under B."),
	"moves":   rowsField("Moves", "A move in each row, or the word none."),

	"map":             rowsField("Map φ", "A matrix with a column for each column of B."),
	"maps":            rowsField("Chain of maps", "Instead of one map: matrices with a line --- between them."),
	"separator":       only("model", lineField("Separator", "Instead of a map: variables whose margin is φ. Type them, or click them in the complex.")),
	"projected_basis": rowsField("Your own PF basis", "Moves that connect the image of every fiber. They are taken on trust, so the result is conditional."),
	"image_costs":     rowsField("Costs on the image", "A compatible preorder is built from them."),
	"base":            rowsField("Base matrix A", "Leave it blank to have the finest grading found."),
	"factor_costs":    rowsField("Costs of the factors", "Rows for each factor, with a line --- between the factors."),
	"factor_moves":    rowsField("Moves of the factors", "Moves for each factor, with a line --- between the factors."),
	"all_glues":       {Widget: templates.Tick, Label: "Keep redundant glues"},

	"signs":        lineField("Signs", "For each column: 1 for ≥ 0, 0 for free; for Graver and Hilbert bases also -1, or 2 for both."),
	"relations":    only("matrix", lineField("Relations", "For each row of the matrix: <, > or =.")),
	"right_sides":  lineField("Right sides", "The c of Du ≥ c: one number for each row."),
	"lower_bounds": lineField("Lower bounds", "One for each column; * for none."),
	"upper_bounds": lineField("Upper bounds", "One for each column; * for none."),
	"weights":      rowsField("Weights", "Keep only the moves m whose m⁺ weighs at most the largest weights."),
	"max_weights":  lineField("Largest weights", "One for each row of weights."),
	"truncate_to":  lineField("Only for the fiber of", "A table. Moves that its fiber does not need may be left out."),
	"max_degree":   lineField("Largest degree", "Leave out the moves of higher degree."),
	"generators":   rowsField("Known Markov basis", "It is taken on trust."),
	"basis":        rowsField("Gröbner basis", "Moves whose positive parts lead."),
	"points":       rowsField("Points", "A point to reduce in each row."),

	"draws": only("model", lineField("Random moves", "How many moves to draw from the basis.")),
	"seed":  only("model", lineField("Seed", "The same seed draws the same moves.")),
	"vary":  lineField("Variables to vary", "By position; blank for all."),
	"from":  lineField("From", "The fewest levels; 2 if blank."),
	"to":    lineField("To", "The most levels; 8 if blank."),

	"without_moves": lineField("Moves switched off", "By their numbers, from 1."),
	"max_size":      lineField("Largest fiber", "The most points to examine."),

	"r":              lineField("Coordinates r", "The moves are vectors of r integers that sum to zero."),
	"bounds":         {Widget: templates.Lines, Label: "Bounds", Hint: "One to a line, as in -1 <= x1 + x2 <= 2. Leave it blank for a standard polytope."},
	"without_orbits": lineField("Orbits left out", "By their numbers, from 1."),
	"disconnect":     lineField("Show why an orbit is needed", "Its number: bounds are chosen that only it connects."),
}

// sourceLabels names the choices of what a cell starts from.
var sourceLabels = map[string]string{
	"model": "Model", "matrix": "Matrix", "lattice": "Lattice", "factors": "Factors",
	"system": "Inequalities", "inequalities": "Inequality matrix",
}
