package families

import (
	"fmt"
	"regexp"
)

// foreignFormats are how files in the graph formats that lzend does not read begin.
var foreignFormats = []struct{ name, start string }{
	{"GML", `(?:(?:Creator|Version) .*\s+)*graph\s*\[`},
	{"DOT", `(?:(?://|/\*).*\s+)*(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{`},
	{"XML, such as GraphML or GEXF", `<(?:\?xml|graphml|gexf)`},
	{"Pajek's format", `(?i:\*(?:vertices|network))`},
	{"LEDA's format", `LEDA\.GRAPH`},
	{"JSON or a literal of Python", `(?:\{\s*["'\d]|\[\s*[\[({])`},
	{"graph6 or sparse6", `(?:>>(?:graph|sparse|digraph)6<<|[:&?-Z][?-~]+(?:\s*\n[:&?-Z][?-~]+)*\s*$|[?-~]+\s*$)`},
}

func refuseForeign(text string) error {
	for _, format := range foreignFormats {
		if regexp.MustCompile(`^\s*` + format.start).MatchString(text) {
			return fmt.Errorf("it looks like %s, which lzend does not read; convert it to a list of edges, "+
				"as NetworkX's write_edgelist does", format.name)
		}
	}
	return nil
}
