package plan_test

import "testing"

func BenchmarkPlan(b *testing.B) {
	for _, c := range []struct {
		name string
		make func(seed uint64) problem
	}{
		{"8-puzzle", func(seed uint64) problem { return puzzle(3, seed) }},
		{"15-puzzle", func(seed uint64) problem { return puzzle(4, seed) }},
		{"250 switches", func(uint64) problem { return switches(250, 250) }},
		{"400 cells", func(uint64) problem { return floor(20, 20) }},
		{"4000 cells", func(uint64) problem { return floor(80, 50) }},
		{"12 blocks", func(seed uint64) problem { return blocks(12, seed) }},
		{"25 blocks", func(seed uint64) problem { return blocks(25, seed) }},
		{"50 blocks", func(seed uint64) problem { return blocks(50, seed) }},
		{"15 parcels", func(seed uint64) problem { return deliveries(12, 3, 15, seed) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			var seed uint64
			var moves, expanded, solved int
			b.ReportAllocs()
			for b.Loop() {
				b.StopTimer()
				seed++
				p := c.make(seed)
				b.StartTimer()
				result := p.agent().planFrom(p.start)
				moves, expanded, solved = moves+len(result.Steps), expanded+result.Expanded, solved+min(len(result.Steps), 1)
			}
			b.ReportMetric(float64(moves)/float64(solved), "moves")
			b.ReportMetric(float64(expanded)/float64(b.N), "expanded")
			b.ReportMetric(100*float64(solved)/float64(b.N), "%solved")
		})
	}
}
