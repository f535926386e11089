package portfolio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestStepsStopInTimeForTheLastEvaluationAndItsRehearsals(t *testing.T) {
	const evaluation = 10 * time.Second
	const kept = 16 * time.Second
	for name, row := range map[string]struct {
		spent, left time.Duration
		rehearsals  int
		keptBack    time.Duration
	}{
		"with no rehearsal":                      {0, time.Hour, 0, kept},
		"with all that are wanted":               {0, time.Hour, 4, 5 * kept},
		"with those that fit a fifth of the run": {0, 3 * time.Minute, 4, 3 * kept},
		"with one even in a short run":           {0, 40 * time.Second, 4, 2 * kept},
		"with those that are still to come":      {time.Hour, 50 * time.Second, 4, 3 * kept},
		"when only the last is left":             {time.Hour, 20 * time.Second, 4, kept},
		"when even that is late":                 {time.Hour, time.Second, 4, kept},
	} {
		assert.Equal(t, row.left-row.keptBack, timeForSteps(row.spent, row.left, evaluation, row.rehearsals), name)
	}
}
