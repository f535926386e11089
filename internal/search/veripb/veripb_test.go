package veripb_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

func load(t *testing.T, instance string) wcnf.Formula {
	t.Helper()
	formula, err := wcnf.Load(t.Context(), "test", strings.NewReader(instance))
	require.NoError(t, err)
	return formula
}

func TestEachKindOfClauseInOPB(t *testing.T) {
	var opb strings.Builder
	require.NoError(t, veripb.WriteOPB(&opb, load(t, "h 1 -2 0\n3 -1 0\n4 1 2 0\n5 2 0\n6 0\n")))
	assert.Equal(t, "min: 3 x1 4 ~_b3 5 ~x2 6 ~_b5 ;\n1 x1 1 ~x2 >= 1 ;\n1 x1 1 x2 1 ~_b3 >= 1 ;\n1 ~_b5 >= 1 ;\n",
		opb.String())
}

func TestAnAddedClauseMovesBeforeTheSteps(t *testing.T) {
	dir := t.TempDir()
	proof := veripb.New(dir)
	proof.Begin(1)
	proof.Name(veripb.Name{Prefix: veripb.Instance, Number: 2})
	first := proof.Given()
	step := proof.Derive([]sat.Lit{sat.Positive(0).Not()}, []sat.ID{first})
	added := proof.Given()
	proof.Delete([]sat.ID{proof.Sum(2, veripb.Summand{ID: step, Factor: 2}, veripb.Summand{ID: added})})
	proof.Conclude(load(t, "h -2 0\nh 1 0\n"), 3, []veripb.Summand{{ID: added, Factor: 3}})
	var written strings.Builder
	require.NoError(t, proof.Write(&written))
	assert.Equal(t, `pseudo-Boolean proof version 3.0
f 2 ;
rup 1 ~x2 >= 1 : ~ 1 ;
pol 3 2 * 2 + 2 d ;
deld 4 ;
pol 2 3 * ;
output NONE ;
conclusion BOUNDS 3 : 5 INF ;
end pseudo-Boolean proof ;
`, written.String())
	proof.Close()
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, left)
}
