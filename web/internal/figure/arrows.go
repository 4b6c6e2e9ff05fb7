package figure

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// direct turns the edges that are not ties so that they lead down, and finds the sinks.
func (f *Figure) direct(order *compute.FiberOrder) {
	inSink, sinks, strong := order.InSink, order.Sinks, order.StrongComponents
	if !f.Partial {
		inSink, sinks, strong = f.graph(0, f.edgesOf(0, isOn)).Sinks(order.Rank)
	}
	for i := range f.Nodes {
		f.Nodes[i].Rank, f.Nodes[i].Sink = order.Rank[i], inSink[i]
	}
	ties := false
	for _, e := range f.edgesOf(0, isAny) {
		if order.Rank[e.From] < order.Rank[e.To] {
			e.From, e.To = e.To, e.From
		}
		ties = ties || !e.off && !f.descends(e)
	}
	f.Legend = append(f.Legend, Key{Look{Arrow, Neutral}, "lowers the cost"}, Key{Look{Kind: SinkMark}, "a sink"})
	if ties {
		f.Legend = append(f.Legend, Key{Look{Kind: Tie}, "a tie; ties join a strong component"})
	}
	v := Verdict{"One sink: the arrows lead from every point to the minimum.", true}
	if sinks != 1 {
		v = Verdict{Text: digits.Counted(sinks, "sink") + ": these moves are not a Gröbner basis for this preorder."}
	}
	v.Text += " Strong components: " + digits.Grouped(strong) + "."
	f.Verdicts = append(f.Verdicts, v)
}
