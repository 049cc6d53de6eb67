using System.Runtime.Intrinsics;
using CutLift.Modeling;

namespace CutLift.Diagrams.Relaxed;

/// <summary>
/// The recursion of a knapsack row, with one side or two, and of a quadratic row. The first sum is the left side so
/// far. A variable with products has a sum too: the coefficient that the variables before it have given it.
/// </summary>
internal sealed class PolynomialStates : RowStates
{
    public PolynomialStates(Row row, Term[] terms, Product[] products, double lower, double upper)
        : base(row, Order(terms, products), lower, upper)
    {
        Dictionary<int, int> layerOf = LayerOfVariable();
        int[] lastLayers =
        [
            .. products.Where(p => p.First != p.Second)
                .Select(p => Math.Max(layerOf[p.First], layerOf[p.Second])).Distinct().OrderDescending(),
        ];
        Dictionary<int, int> sumOfLayer = lastLayers.Index().ToDictionary(x => x.Item, x => 1 + x.Index);
        Allocate(1, lastLayers);
        foreach ((int variable, double coefficient) in terms)
        {
            Steps[(2 * layerOf[variable]) + 1][0] = Interval.Of(coefficient);
        }

        foreach ((int first, int second, double coefficient) in products)
        {
            int early = Math.Min(layerOf[first], layerOf[second]), late = Math.Max(layerOf[first], layerOf[second]);
            Steps[(2 * early) + 1][early == late ? 0 : sumOfLayer[late]] += Interval.Of(coefficient);
        }

        var ends = Vector128.Create(double.IsFinite(upper) ? 1.0 : 0, double.IsFinite(lower) ? 1.0 : 0);
        Start = new Interval[Sizes[0]];
        Weights = [ends, .. lastLayers.Select(_ => ends / 2)];

        double size = terms.Sum(term => Math.Abs(term.Coefficient)) + products.Sum(p => Math.Abs(p.Coefficient));
        bool addsExactly = Feasibility.Allowance(row, 0) == 0 && size < 1L << 52;
        Margin = addsExactly ? 0 : RoundingMargin(terms.Length + products.Length, size);
    }

    public override Interval Range(ReadOnlySpan<Interval> down, ReadOnlySpan<Interval> up)
    {
        Interval range = down[0] + up[0];
        for (int k = 1; k < up.Length; k++)
        {
            range += (down[k] + up[k]).Union(Interval.Of(0)); // the variable may be 0
        }

        return range;
    }

    protected override void Fold(Span<Interval> state, int sum, int value)
    {
        if (value == 1)
        {
            state[0] += state[sum];
        }
    }

    private static int[] Order(Term[] terms, Product[] products)
    {
        Dictionary<int, double> weights = terms.ToDictionary(term => term.Variable, term => Math.Abs(term.Coefficient));
        foreach ((int first, int second, double coefficient) in products)
        {
            weights[first] = weights.GetValueOrDefault(first) + Math.Abs(coefficient / 2);
            weights[second] = weights.GetValueOrDefault(second) + Math.Abs(coefficient / 2);
        }

        return HeaviestFirst(weights);
    }
}
