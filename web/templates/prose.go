package templates

import (
	"regexp"

	"github.com/a-h/templ"
)

var (
	// script matches a letter with a script of one letter, as in B^φ and L_g, but not a name such as max_moves.
	script     = regexp.MustCompile(`((?:^|[^A-Za-z_])[A-Za-z])([_^])(\pL)($|[^\pL_])`)
	minus      = regexp.MustCompile(`([( ])-(\d)`)
	paperLabel = regexp.MustCompile(`\b[a-z]{2,4}:[\w-]+(,[A-Z][\w-]+)?`)
)

// prose draws a sentence of the engine's with its scripts and minus signs set, and the paper's results called by their printed numbers.
func prose(text string) templ.Component {
	html := script.ReplaceAllStringFunc(templ.EscapeString(minus.ReplaceAllString(text, "$1−$2")), func(match string) string {
		parts := script.FindStringSubmatch(match)
		tag := map[string]string{"_": "sub>", "^": "sup>"}[parts[2]]
		return parts[1] + "<" + tag + parts[3] + "</" + tag + parts[4]
	})
	return templ.Raw(paperLabel.ReplaceAllStringFunc(html, func(label string) string {
		if number, ok := paperNumbers[label]; ok {
			return `<span title="Rauh and Sullivant, ` + label + `">` + number + "</span>"
		}
		return label
	}))
}

// paperNumbers has, for the labels in the source of arXiv 1404.6392, the numbers that a reader of the paper sees.
var paperNumbers = map[string]string{
	"def:MB-GB":                     "Definition 1",
	"lem:Markov-is-Grb":             "Lemma 2",
	"rem:weight":                    "Remark 3",
	"thm:MBthm":                     "Theorem 4",
	"cor:MBthm-for-lattice-ideals":  "Corollary 5",
	"lem:ineq-Markov":               "Lemma 6",
	"ex:simple-iMB":                 "Example 7",
	"ex:simple-ilMB":                "Example 8",
	"lem:computing-L,D-GBs":         "Lemma 9",
	"lem:conformal-redundancy":      "Lemma 11",
	"lem:MB-is-GB":                  "Lemma 12",
	"def:compatible-preorders":      "Definition 13",
	"def:lift":                      "Definition 14",
	"thm:GB-lifting":                "Theorem 16",
	"lem:normal-noholes":            "Lemma 18",
	"ex:simple-PFs":                 "Example 19",
	"lem:lift-to-ineq":              "Lemma 20",
	"prop:lifting-procedure-GB":     "Proposition 21",
	"ex:simple-lifting":             "Example 22",
	"lem:slow-varying-lift":         "Lemma 25",
	"def:TFP":                       "Definition 26",
	"lem:codim-TFP-codim-liftings":  "Lemma 27",
	"lem:cod-zero-connects-fibers":  "Lemma 29",
	"thm:codimzero":                 "Theorem 30",
	"lem:proj-vertices":             "Lemma 31",
	"rem:intersection-in-TF-powers": "Remark 33",
	"lem:glue-property":             "Lemma 34",
	"lem:gluing-lifts":              "Lemma 35",
	"lem:slow-varying-TFP":          "Lemma 37",
	"prop:tfp-hierarchical":         "Proposition 38",
	"thm:C3-normal":                 "Theorem 39",
	"thm:mb2xpxq":                   "Theorem 40",
	"ex:codim0p23q":                 "Example 41",
	"prop:3cycleineq":               "Proposition 42",
	"prob:sumsineqMB":               "Problem 43",
	"prop:lifting-3string":          "Proposition 44",
	"ex:badglue":                    "Example 46",
	"thm:MB-C4":                     "Theorem 47",
	"lem:hatk4-PFI":                 "Lemma 48",
	"prop:hatk4lift":                "Proposition 50",
	"lem:iterated-degree":           "Lemma 51",
	"thm:degree-of-it-TFP":          "Theorem 52",
	"cor:degree-of-it-TFP":          "Corollary 53",
	"cor:K_2N-bound":                "Corollary 55",
}
