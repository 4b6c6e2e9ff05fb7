package exacttest

// ExactTest is the outcome of an exact test.
type ExactTest struct {
	// Statistic is the observed value of the statistic that StatisticName names, as the input does. That of a one-sided
	// test is "sufficient": the added sufficient statistic, standardized, and negated if the Alternative is "less".
	Statistic     float64 `json:"statistic"`
	StatisticName string  `json:"statistic_name"`
	Alternative   string  `json:"alternative,omitempty"`
	// DF is the dimension of the real tables with the observed margins, or the part of it that a larger model fixes.
	// NominalDF is what it would be if every cell but the structural zeros could be positive; they differ only if the
	// estimate lies on the Boundary.
	DF        int  `json:"df"`
	NominalDF int  `json:"df_nominal"`
	Boundary  bool `json:"boundary"`
	// PAsymptotic is the tail of χ² on DF degrees of freedom, or of the normal law for a one-sided test, and PValue
	// the exact p-value. Neither is ever 0.
	PAsymptotic float64 `json:"p_asymptotic"`
	PValue      float64 `json:"p_value"`
	// StandardError is the Monte Carlo error of PValue. It is 0 exactly if the result is proved.
	StandardError float64 `json:"standard_error"`
	// RelativeError is set if PValue is small, and was estimated by chains drawn towards the extreme tables. It is the
	// standard error of its natural logarithm.
	RelativeError float64 `json:"relative_error,omitempty"`
	// Constant says that no table was found with another value of the statistic, so that nothing was tested.
	Constant bool `json:"constant,omitempty"`
	// Parameter is set if one parameter was tested.
	Parameter *Parameter `json:"parameter,omitempty"`
	// PBelow is set if the p-value is too small to be estimated. It is then the bound to report.
	PBelow float64 `json:"p_below,omitempty"`
	// Seed reproduces the chains and the sampled tables.
	Seed int64 `json:"seed"`
	// Warnings bear on how the result may be read; Notices say what was done to the table.
	Warnings []string `json:"warnings,omitempty"`
	Notices  []string `json:"notices,omitempty"`

	// One of Enumeration and Chain is set.
	Enumeration *Enumeration `json:"enumeration,omitempty"`
	Chain       *ChainReport `json:"chain,omitempty"`

	Table TestedTable `json:"table"`
	// Histogram is the law of the statistic on the fiber, as enumerated or sampled.
	Histogram Histogram `json:"histogram"`
	// Samples are tables of the fiber, drawn from the hypergeometric law.
	Samples [][]int64 `json:"sampled_tables,omitempty"`
}

// Histogram has bins of one width. The observed value is the left edge of a bin, unless it lies outside them all.
type Histogram struct {
	// Start is the left edge of the first bin.
	Start float64 `json:"start"`
	Width float64 `json:"width"`
	// Mass has the probability of each bin. It adds up to 1, less at most a thousandth in the tails.
	Mass []float64 `json:"mass"`
}

// Enumeration describes a fiber of which every table was counted in.
type Enumeration struct {
	// Tables is its size, and Probability that of the observed table.
	Tables      int     `json:"tables"`
	Probability float64 `json:"probability"`
	// Summed says that the tables were summed over without being listed. Tables is then 0 unless they could be counted.
	Summed bool `json:"summed,omitempty"`
}

// ChainReport describes the chains that sampled a fiber.
type ChainReport struct {
	// Basis says which moves they took.
	Basis string `json:"basis"`
	// Chains took Steps in all after their burn-in, of which the share Acceptance changed the table.
	Chains     int     `json:"chains"`
	Steps      int     `json:"steps"`
	Acceptance float64 `json:"acceptance"`
	// Interval is a 95% interval for the p-value.
	Interval [2]float64 `json:"interval"`
	// EffectiveSize and RHat are the worst among the statistic and a random linear form of the table. Mixed says that
	// the first is at least 400, the second at most 1.01, Rank equals Dimension, and nothing contradicts the fit.
	EffectiveSize float64 `json:"effective_sample_size"`
	RHat          float64 `json:"r_hat"`
	Mixed         bool    `json:"mixed"`
	// Rank is the least dimension that the accepted moves spanned in any part of any chain. Dimension is that of the
	// fiber, without cells that are hardly ever positive.
	Rank      int `json:"rank"`
	Dimension int `json:"dimension"`
	// Jumps counts the accepted proposals of whole tables.
	Jumps int `json:"jumps"`
	// Tail is set if further chains estimated a small p-value.
	Tail *Tail `json:"tail,omitempty"`
	// Traces has evenly spaced values of the statistic for each chain.
	Traces [][]float64 `json:"traces"`
}

// Tail is the estimate of a small p-value by chains that are drawn towards the extreme tables.
type Tail struct {
	// Log10P is the decimal logarithm of the estimate, and RelativeError the standard error of the natural one.
	Log10P        float64 `json:"log10_p"`
	RelativeError float64 `json:"relative_error"`
	// Trips counts the ways of the chains, in so many Steps, from ordinary tables to extreme ones or back.
	Steps int `json:"steps"`
	Trips int `json:"trips"`
	// Connected says that they can reach every extreme table. Only then is the estimate the result's p-value.
	Connected bool `json:"connected"`
}
