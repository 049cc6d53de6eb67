using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Engine;

namespace CutLift.Solving.Parts;

/// <summary>Halves parts for SCIP, on a binary that is fractional in the part's LP and weighs much in the model.</summary>
internal sealed class Halver(Model model, SolveContext context)
{
    private const int RoundsOfCuts = 10;

    private double[]? weights;

    public static bool IsFreeBinary(Variable variable) =>
        variable is { Kind: VariableKind.Binary, Lower: 0, Upper: 1 };

    /// <summary>The two halves, or none if the part has no free binary.</summary>
    /// <param name="part">The part.</param>
    /// <param name="allowed">The time that its LP may take. After that the weights alone decide.</param>
    public Part[] Halve(Part part, TimeSpan allowed)
    {
        Model within = PartModel.Of(model, part);
        int[] free = [.. within.Variables.Where(IsFreeBinary).Select(variable => variable.Index)];
        if (free.Length == 0 || within.Variables.Any(variable => variable.Lower > variable.Upper))
        {
            return [];
        }

        weights ??= Weigh();
        double[] point = LpPoint(within, allowed);
        int chosen = free.MaxBy(j => weights[j] * (1e-3 + Math.Min(point[j], 1 - point[j])));
        return [Half(point[chosen] >= 0.5), Half(point[chosen] < 0.5)];

        Part Half(bool one) => part with { Fixings = [.. part.Fixings, new Fixing(chosen, one)] };
    }

    /// <summary>A variable's coefficients, each as a share of the largest in its row. The objective counts as all rows do.</summary>
    private double[] Weigh()
    {
        double[] sums = new double[model.Variables.Count];
        foreach (Row row in model.Rows)
        {
            Add(row is LinearRow linear ? linear.Terms : Array.ConvertAll(row.Support(), j => new Term(j, 1)), 1);
        }

        Add(model.Objective.Terms, sums.Max());
        return sums;

        void Add(Term[] terms, double weight)
        {
            double largest = Merit.Best(terms.Select(term => Math.Abs(term.Coefficient)));
            Array.ForEach(terms, term => sums[term.Variable] += weight * Math.Abs(term.Coefficient) / largest);
        }
    }

    private double[] LpPoint(Model within, TimeSpan allowed)
    {
        double[] point = new double[within.Variables.Count];
        if (context.Stop.IsCancellationRequested)
        {
            return point;
        }

        using var own = new SolveContext(new SolveOptions { NodeLimit = 1, TimeLimit = allowed }, null, context.Stop);
        ScipSearch.Run(within, own, RowPlan.DiagramsFirst(within), engine =>
        {
            engine.TurnOffPresolving();
            engine.TurnOffHeuristics();
            engine.TurnOffSeparation();
            engine.Set("constraints/nonlinear/sepafreq", 1);
            engine.Set("separating/maxroundsroot", RoundsOfCuts);
            engine.Set("branching/mostinf/priority", 1_000_000);
            _ = new LpReader(engine, point);
        });
        return point;
    }

    /// <summary>A separator that only copies the LP's point.</summary>
    private sealed class LpReader : SeparatorPlugin
    {
        private readonly double[] point;

        public LpReader(ScipEngine engine, double[] point)
            : base(engine)
        {
            this.point = point;
            Include("halver", inTree: false);
        }

        protected override ScipResult Separate()
        {
            Node.ReadPoint(point);
            return ScipResult.DidNotFind;
        }
    }
}
