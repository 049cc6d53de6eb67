using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Scip;

namespace CutLift.Tests.Solving.Paper;

/// <summary>
/// The cut-generating LPs as the paper states them, with a potential for each node and a row for each arc, in SCIP.
/// Points are indexed by layer. The benchmarks compile this file too.
/// </summary>
internal sealed class ArcLp : IDisposable
{
    private const double Free = double.PositiveInfinity;

    private readonly ScipEngine engine = new(_ => { });
    private readonly Diagram diagram;

    /// <summary>Variable number <c>node</c> is the node's potential; the terminal's is 0.</summary>
    private ArcLp(Diagram diagram, ObjectiveSense sense)
    {
        this.diagram = diagram;
        engine.SetObjective(sense, 0);
        engine.TurnOffPresolving();
        engine.TurnOffHeuristics();
        for (int node = 0; node <= diagram.Root; node++)
        {
            double range = node <= Diagram.Terminal ? 0 : Free;
            engine.AddVariable(ScipVariableType.Continuous, -range, range, 0);
        }
    }

    /// <summary>BDD-CGLP: the cheapest prices of arcs under which every path costs at least 1.</summary>
    public static ArcLp General(Diagram diagram, double[] point)
    {
        var lp = new ArcLp(diagram, ObjectiveSense.Minimize);
        for (int layer = 0; layer < diagram.Depth; layer++)
        {
            lp.AddArcs(layer, 0, [new Term(lp.AddVariable(0, 1 - point[layer]), 1)]);
            lp.AddArcs(layer, 1, [new Term(lp.AddVariable(0, point[layer]), 1)]);
        }

        lp.engine.AddRow([new Term(diagram.Root, 1)], [], 1, 1);
        return lp;
    }

    /// <summary>Target cuts: the greatest <c>θ·(x − u)</c> where no path is longer than <c>1 + θ·u</c>.</summary>
    public static ArcLp Target(Diagram diagram, double[] point, double[] centre)
    {
        var lp = new ArcLp(diagram, ObjectiveSense.Maximize);
        List<Term> root = [new Term(diagram.Root, -1)];
        for (int layer = 0; layer < diagram.Depth; layer++)
        {
            int theta = lp.AddVariable(-Free, point[layer] - centre[layer]);
            lp.AddArcs(layer, 0, []);
            lp.AddArcs(layer, 1, [new Term(theta, -1)]);
            root.Add(new Term(theta, -centre[layer]));
        }

        lp.engine.AddRow([.. root], [], 1, 1);
        return lp;
    }

    public double Solve() => engine.Solve(CancellationToken.None) == ScipStatus.Optimal
        ? engine.BestValue!.Value
        : throw new InvalidOperationException("The LP has no optimum.");

    public void Dispose() => engine.Dispose();

    private int AddVariable(double lower, double cost) =>
        engine.AddVariable(ScipVariableType.Continuous, lower, Free, cost);

    /// <summary>The rows <c>ω(target) − ω(source) + price ≥ 0</c>.</summary>
    private void AddArcs(int layer, int value, Term[] price)
    {
        for (int node = diagram.LayerStart(layer); node < diagram.LayerEnd(layer); node++)
        {
            if (diagram.Children[(2 * node) + value] is not Diagram.Dead and int head)
            {
                engine.AddRow([new Term(head, 1), new Term(node, -1), .. price], [], 0, Free);
            }
        }
    }
}
