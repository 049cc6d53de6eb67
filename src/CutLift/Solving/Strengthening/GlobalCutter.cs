using CutLift.Cuts;
using CutLift.Cuts.Local;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Scip;

namespace CutLift.Solving.Strengthening;

/// <summary>
/// Separates lifted cuts from diagrams of whole rows, and cuts from cones with a head. It never looks at SCIP's
/// fixings, so whatever SCIP deduces from costs, each cut holds at every feasible point.
/// </summary>
internal sealed class GlobalCutter : SeparatorPlugin
{
    private const int MostRounds = 300;

    private readonly (Diagram Diagram, LongestPaths Paths)[] rows;
    private readonly HeadCuts[] cones;
    private readonly FaceCutter cutter = new(new DiagramWalk());
    private readonly CutBuffer found = new();
    private readonly List<Cut> cuts = [];
    private readonly sbyte[] nothingFixed;
    private readonly double[] point, reducedCosts;
    private int rounds;

    public GlobalCutter(ScipEngine engine, int variables, IEnumerable<Diagram> diagrams, HeadCuts[] cones)
        : base(engine)
    {
        this.cones = cones;
        rows = [.. diagrams.Where(diagram => !diagram.IsEmpty).Select(diagram => (diagram, new LongestPaths(diagram)))];
        (nothingFixed, point, reducedCosts) = (Domain.AllFree(variables), new double[variables], new double[variables]);
        Include("strengthen", inTree: false);
    }

    /// <summary>
    /// The cuts that leave no room at the LP's last point, or at the solution if that ended the root.
    /// </summary>
    public IEnumerable<Cut> TightCuts(double[]? optimum) => cuts.Where(cut =>
        Math.Max(cut.Violation(point), optimum is null ? double.MinValue : cut.Violation(optimum))
        >= -1e-6 * Vectors.LargestSize(cut.Values));

    protected override ScipResult Separate()
    {
        Node.ReadPoint(point);
        for (int variable = 0; variable < point.Length; variable++)
        {
            reducedCosts[variable] = Node.ReducedCost(variable);
        }

        ScipResult result = ScipResult.DidNotFind;
        for (int row = 0; row < rows.Length && rounds < MostRounds && result != ScipResult.Cutoff; row++)
        {
            if (cutter.Separate(rows[row].Diagram, nothingFixed, point))
            {
                cutter.Lift(reducedCosts, found);
                Cut cut = rows[row].Paths.SupportingCut(WholeNumbers(rows[row].Diagram));
                if (cut.Violation(point) > 1e-3 * Vectors.LargestSize(cut.Values))
                {
                    cuts.Add(cut);
                    result = Node.AddCut(cut.Indices, cut.Values, cut.RightSide, local: false, force: true);
                }
            }
        }

        for (int row = 0; row < cones.Length && rounds < MostRounds && result != ScipResult.Cutoff; row++)
        {
            if (cones[row].Separate(nothingFixed, point, reducedCosts) is Cut cut)
            {
                cuts.Add(cut);
                result = Node.AddCut(cut.Indices, cut.Values, cut.RightSide, local: false, force: true);
            }
        }

        rounds++;
        return result;
    }

    /// <summary>
    /// The coefficients by layer as whole numbers, which every solver and format holds exactly: the smallest that
    /// are in the same ratios, or else rounded to four digits.
    /// </summary>
    private double[] WholeNumbers(Diagram diagram)
    {
        found.Normalize();
        double[] weights = new double[diagram.Depth];
        for (int i = 0; i < found.Variables.Length; i++)
        {
            weights[Array.IndexOf(diagram.VariableAt, found.Variables[i])] = found.Coefficients[i];
        }

        int times = Enumerable.Range(1, 1000).FirstOrDefault(
            factor => Array.TrueForAll(
                weights, weight => Math.Abs((factor * weight) - Math.Round(factor * weight)) < 1e-4),
            defaultValue: 10_000);
        return Array.ConvertAll(weights, weight => Math.Round(times * weight));
    }
}
