// Package paper cites Rauh and Sullivant, "Lifting Markov Bases and Higher Codimension Toric Fiber Products"
// (arXiv 1404.6392), by the numbers that its readers see.
package paper

import "github.com/fiberlift/fiberlift/internal/lazy"

var label = lazy.Regexp(`\b[a-z]{2,4}:[\w-]+(,[A-Z][\w-]+)?`)

// Cite replaces each label of the paper's source in a text by its printed number: thm:GB-lifting becomes Theorem 16.
// Labels stand in the JSON field theorem, and in the reasons that engine 1 gave.
func Cite(text string) string {
	return label().ReplaceAllStringFunc(text, func(name string) string {
		if number, known := numbers[name]; known {
			return number
		}
		return name
	})
}

// numbers follows the source, in which all results share one counter.
var numbers = map[string]string{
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
