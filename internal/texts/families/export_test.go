package families

// Degrees lists the vertices' degrees.
func (g *Graph) Degrees() (degrees []int) {
	for _, edges := range g.incident {
		degrees = append(degrees, len(edges))
	}
	return degrees
}
