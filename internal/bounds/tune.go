package bounds

import "fmt"

var Params = map[string]float64{}

func P(name string, value float64) float64 {
	if v, ok := Params[name]; ok {
		return v
	}
	return value
}

func (r *Relaxation) Len() int { return len(r.path) }
func (r *Relaxation) Stats() string {
	return fmt.Sprintf("steps %d cons %d rect %d nodes %d all %d cost %.1f illegal %d win %d", r.steps, len(r.constraints), len(r.sections[0].rectangles), r.sections[0].size(), r.supplies, r.Cost, r.Illegal, len(r.windows))
}
