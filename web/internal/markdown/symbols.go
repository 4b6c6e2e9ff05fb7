package markdown

import "strings"

// table reads pairs of a TeX token and what it stands for.
func table(pairs string) map[string]string {
	words, symbols := strings.Fields(pairs), map[string]string{}
	for i := 0; i < len(words); i += 2 {
		symbols[words[i]] = words[i+1]
	}
	return symbols
}

var (
	letters = table(`\alpha α \beta β \gamma γ \delta δ \epsilon ϵ \varepsilon ε \zeta ζ \eta η \theta θ \vartheta ϑ
		\iota ι \kappa κ \lambda λ \mu μ \nu ν \xi ξ \pi π \rho ρ \varrho ϱ \sigma σ \tau τ \upsilon υ \phi ϕ \varphi φ
		\chi χ \psi ψ \omega ω \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Phi Φ \Psi Ψ \Omega Ω
		\ell ℓ \infty ∞ \emptyset ∅ \varnothing ∅ \partial ∂ \nabla ∇ \top ⊤ \dots … \ldots … \cdots ⋯ \vdots ⋮ \ddots ⋱
		\prime ′ \% % \# # \& & \$ $ \_ _`)
	operators = table(`- − * ∗ \pm ± \mp ∓ \times × \cdot ⋅ \div ÷ \circ ∘ \ast ∗ \star ⋆ \bullet ∙ \oplus ⊕ \otimes ⊗
		\cup ∪ \cap ∩ \sqcup ⊔ \setminus ∖ \vee ∨ \wedge ∧ \lor ∨ \land ∧ \neg ¬ \le ≤ \leq ≤ \ge ≥ \geq ≥ \ne ≠ \neq ≠
		\ll ≪ \gg ≫ \approx ≈ \sim ∼ \simeq ≃ \cong ≅ \equiv ≡ \propto ∝ \prec ≺ \preceq ⪯ \succ ≻ \succeq ⪰
		\in ∈ \notin ∉ \ni ∋ \subset ⊂ \subseteq ⊆ \subsetneq ⊊ \supset ⊃ \supseteq ⊇ \sqsubseteq ⊑ \perp ⊥ \mid ∣ \colon :
		\to → \rightarrow → \leftarrow ← \gets ← \leftrightarrow ↔ \longrightarrow ⟶ \mapsto ↦ \hookrightarrow ↪
		\Rightarrow ⇒ \Leftarrow ⇐ \Leftrightarrow ⇔ \implies ⟹ \iff ⟺ \forall ∀ \exists ∃ \int ∫ \bmod mod`)
	fences = table(`( ( ) ) [ [ ] ] | | / / \{ { \} } \| ‖ \langle ⟨ \rangle ⟩ \lfloor ⌊ \rfloor ⌋ \lceil ⌈ \rceil ⌉
		\vert | \lvert | \rvert | \Vert ‖ \lVert ‖ \rVert ‖`)
	largeOperators = table(`\sum ∑ \prod ∏ \bigcup ⋃ \bigcap ⋂ \bigoplus ⨁ \bigotimes ⨂ \max max \min min \lim lim \sup sup \inf inf`)
	functions      = strings.Fields(`arg cos deg det dim exp gcd ker ln log Pr sin tan`)
	accents        = table(`\hat ˆ \widehat ˆ \tilde ˜ \widetilde ˜ \bar ¯ \overline ‾ \vec → \dot ˙`)
	spaces         = map[string]string{`\,`: "0.17em", `\:`: "0.22em", `\;`: "0.28em", `\ `: "0.33em", `\!`: "0em", `\quad`: "1em", `\qquad`: "2em"}
	environments   = map[string][2]string{
		"matrix": {}, "smallmatrix": {}, "array": {}, "aligned": {}, "cases": {"{", ""},
		"pmatrix": {"(", ")"}, "bmatrix": {"[", "]"}, "Bmatrix": {"{", "}"}, "vmatrix": {"|", "|"},
	}
)

// An alphabet is a run of Unicode's mathematical letters. Those that were encoded earlier lie elsewhere.
type alphabet struct {
	upper, lower, digit rune
	elsewhere           map[rune]rune
}

var alphabets = map[string]alphabet{
	"mathbb":     {'𝔸', '𝕒', '𝟘', map[rune]rune{'C': 'ℂ', 'H': 'ℍ', 'N': 'ℕ', 'P': 'ℙ', 'Q': 'ℚ', 'R': 'ℝ', 'Z': 'ℤ'}},
	"mathbf":     {'𝐀', '𝐚', '𝟎', nil},
	"boldsymbol": {'𝑨', '𝒂', '𝟎', nil},
	"mathsf":     {'𝖠', '𝖺', '𝟢', nil},
	"mathfrak":   {'𝔄', '𝔞', '0', map[rune]rune{'C': 'ℭ', 'H': 'ℌ', 'I': 'ℑ', 'R': 'ℜ', 'Z': 'ℨ'}},
	"mathcal": {'𝒜', '𝒶', '0', map[rune]rune{
		'B': 'ℬ', 'E': 'ℰ', 'F': 'ℱ', 'H': 'ℋ', 'I': 'ℐ', 'L': 'ℒ', 'M': 'ℳ', 'R': 'ℛ', 'e': 'ℯ', 'g': 'ℊ', 'o': 'ℴ',
	}},
}

// inFont returns a letter or digit in the current font. Browsers choose a font by the character, not by an attribute.
func (p *texParser) inFont(r rune) rune {
	switch a, ok := alphabets[p.font]; {
	case !ok:
	case a.elsewhere[r] != 0:
		return a.elsewhere[r]
	case 'A' <= r && r <= 'Z':
		return a.upper + r - 'A'
	case 'a' <= r && r <= 'z':
		return a.lower + r - 'a'
	case '0' <= r && r <= '9':
		return a.digit + r - '0'
	}
	return r
}
