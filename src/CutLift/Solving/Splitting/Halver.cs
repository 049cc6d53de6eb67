using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>Halves parts for SCIP, on a binary that is fractional in their LP and weighs much in the model.</summary>
internal sealed class Halver(Model model, SolveContext context)
{
    private const int RoundsOfCuts = 10;

    private static readonly TimeSpan LeastLpTime = TimeSpan.FromSeconds(0.5);

    // Apart from the method's, whose diagram rows may be others.
    private readonly SharedWork relaxations = new(new Incumbent(model));
    private double[]? weights;

    public static bool IsFreeBinary(Variable? variable) =>
        variable is { Kind: VariableKind.Binary, Lower: 0, Upper: 1 };

    /// <summary>Halves the parts in turn until there are enough, or none can be halved, or the stop comes.</summary>
    public List<Part> HalveUntil(IEnumerable<Part> parts, int count)
    {
        (Queue<Part> waiting, List<Part> whole) = (new(parts), []);
        while (waiting.Count + whole.Count < count && !context.Stop.IsCancellationRequested
            && waiting.TryDequeue(out Part? part))
        {
            Part[] halves = Halve(part, TimeSpan.Zero);
            Array.ForEach(halves, waiting.Enqueue);
            whole.AddRange(halves.Length == 0 ? [part] : []);
        }

        return [.. whole, .. waiting];
    }

    /// <summary>The two halves, or none if the part has no free binary.</summary>
    /// <param name="part">The part.</param>
    /// <param name="allowed">
    /// The time that its LP may take, if over half a second. After that the weights alone decide.
    /// </param>
    public Part[] Halve(Part part, TimeSpan allowed)
    {
        IEnumerable<int> held = part.Fixings.Select(fixing => fixing.Variable);
        int[] free = [.. model.Variables.Where(IsFreeBinary).Select(variable => variable.Index).Except(held)];
        if (free.Length == 0)
        {
            return [];
        }

        weights ??= Weigh();
        double[] point = LpPoint(part, allowed > LeastLpTime ? allowed : LeastLpTime);
        int chosen = free.MaxBy(j => weights[j] * (1e-3 + Math.Min(point[j], 1 - point[j])));
        return [Half(point[chosen] >= 0.5), Half(point[chosen] < 0.5)];

        Part Half(bool one) => part with { Fixings = [.. part.Fixings, new Fixing(chosen, one)] };
    }

    /// <summary>Sums each variable's coefficients, as shares of their rows' largest. Costs count as much.</summary>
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

    private double[] LpPoint(Part part, TimeSpan allowed)
    {
        double[] point = new double[model.Variables.Count];
        if (context.Stop.IsCancellationRequested)
        {
            return point;
        }

        var options = new SolveOptions { NodeLimit = 1, TimeLimit = allowed, Memory = context.Memory };
        using var own = new SolveContext(options, null, context.Stop) { Part = part, Shared = relaxations };
        ScipSearch.Run(model, own, RowPlan.DiagramsFirst(model), engine =>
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
