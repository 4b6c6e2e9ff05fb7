package format

import (
	"strings"
	"testing"
)

const printedByMacaulay2 = "\n\no1 = | 1 -2 3  |\n     | 4 5  60 |\n\n              2       3\no1 : Matrix ZZ  <--- ZZ\n\ni2 : "

func TestTranscriptsReadLikeTheirMatrix(t *testing.T) {
	for _, text := range []string{
		"i1 : A = matrix{{1,-2,3},{4,5,60}}" + printedByMacaulay2,
		"i1 : transpose matrix{{1,4},{-2,5},{3,60}}" + printedByMacaulay2,
		"i1 : matrix{{1,-2,3},\n        {4,5,60}};\n\n              2       3\no1 : Matrix ZZ  <--- ZZ",
		"Macaulay2, version 1.21\n\ni1 : needsPackage \"FourTiTwo\"\n\no1 = FourTiTwo\n\no1 : Package\n\ni1 : A" + printedByMacaulay2,
		"i4 : entries A\n\no4 = {{1, -2, 3}, {4, 5, 60}}\n\no4 : List",
		"i5 : toString A\r\n\r\no5 = matrix {{1, -2, 3}, {4, 5, 60}}\r\n",
		">>> import numpy as np\n>>> A = np.array([[1, -2, 3],\n...   [4, 5, 60]])\n>>> A\narray([[ 1, -2,  3],\n       [ 4,  5, 60]])\n>>> ",
		"In [3]: A\nOut[3]: \narray([[ 1, -2,  3],\n       [ 4,  5, 60]])",
		"sage: A = matrix(ZZ, [[1,-2,3],\n....: [4,5,60]])\nsage: A\n[ 1 -2  3]\n[ 4  5 60]",
		"> A <- rbind(c(1, -2, 3),\n+   c(4, 5, 60))\n> A\n     [,1] [,2] [,3]\n[1,]    1   -2    3\n[2,]    4    5   60\n> ",
		"julia> A = [1 -2 3; 4 5 60]\n2×3 Matrix{Int64}:\n 1  -2   3\n 4   5  60",
		"gap> A := [[1,-2,3],\n> [4,5,60]];\n[ [ 1, -2, 3 ], [ 4, 5, 60 ] ]",
		">> A\n\nA =\n\n     1    -2     3\n     4     5    60\n",
		"In[1]:= A\n\nOut[1]= {{1, -2, 3}, {4, 5, 60}}",
		"$ cat a.mat\n2 3\n1 -2 3\n4 5 60\n$",
	} {
		if m, err := ParseMatrix(text); err != nil || MatrixText(m) != "1 -2 3\n4 5 60" {
			t.Errorf("%q: %v, %v", text, m, err)
		}
	}
}

func TestAnAmbiguousTranscriptIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"i1 : A = matrix{{1,2}};\ni2 : toricMarkov A\n\no2 = | 2 -1 |": "lines 1 and 2 hold different matrices",
		">>> A = np.array([[1, 2]])\n>>> A = 2 * A":                    "line 2: this comes after the matrix of line 1",
		"i1 : A\n\no1 = | 1 2 |\n     | 3 x |":                         "line 4",
	} {
		if _, err := ParseMatrix(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
