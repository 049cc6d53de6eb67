using CutLift.Cuts.Fast;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Stands for the diagram rows inside SCIP: it checks, propagates and separates them at every node.</summary>
internal sealed class DiagramHandler : ConstraintHandler
{
    /// <summary>About what SCIP spends on a small LP and all around it between two rounds of cuts.</summary>
    private const double WorkPerRound = 3e5;

    private readonly DiagramRows rows;
    private readonly SolveContext context;
    private readonly int[] variables;
    private readonly sbyte[] domain;
    private readonly double[] reducedCosts;
    private readonly List<int> newlyFixed = [];
    private readonly CutBuffer cut = new();
    private long diagramsShared;

    public DiagramHandler(ScipEngine engine, Model model, IReadOnlyList<Row> diagramRows, SolveContext context)
        : base(engine, model.Variables.Count)
    {
        this.context = context;
        rows = context.Shared?.ExactDiagrams?.Fork(context) ?? new DiagramRows(model, diagramRows, context);
        variables = [.. diagramRows.SelectMany(row => row.Support()).Distinct()];
        (domain, reducedCosts) = (Domain.AllFree(model.Variables.Count), new double[model.Variables.Count]);
        Array.ForEach(variables, engine.KeepWhole);
        HeldRows = diagramRows.Select(row => IntegerRows.Hold(model, row));
        Include("diagrams", priority: -1, searches: true);
    }

    protected override IEnumerable<VariableLock> Locks =>
        variables.Select(variable => new VariableLock(variable, Down: true, Up: true));

    protected override IEnumerable<HeldRow> HeldRows { get; }

    protected override bool Accepts(double[] candidate) => rows.FirstViolated(Rounded(candidate)) < 0;

    protected override ScipResult Enforce(double[] candidate, bool hasLp)
    {
        int violated = rows.FirstViolated(Rounded(candidate));
        if (violated < 0)
        {
            return ScipResult.Feasible;
        }

        ReadDomain();
        if (rows[violated].CountFree(domain) == 0)
        {
            return ScipResult.Cutoff;
        }

        if (!hasLp)
        {
            return ScipResult.Infeasible;
        }

        ScipResult result = AddCuts(candidate, force: true);
        if (result != ScipResult.DidNotFind)
        {
            return result;
        }

        rows.ExcludePoint(violated, domain, candidate, cut);
        return Node.AddCut(cut.Variables, cut.Coefficients, cut.RightSide, local: true, force: true);
    }

    protected override ScipResult Separate(double[] lpPoint)
    {
        ReadDomain();
        ScipResult result = AddCuts(lpPoint, force: false);
        if (context.Shared is not null && rows.Statistics.Diagrams > 2 * diagramsShared)
        {
            (context.Shared.ExactDiagrams, diagramsShared) = (rows.Fork(), rows.Statistics.Diagrams);
        }

        return result;
    }

    protected override ScipResult Propagate()
    {
        ReadDomain();
        newlyFixed.Clear();
        if (!rows.Propagate(domain, newlyFixed) || !newlyFixed.TrueForAll(j => Node.Fix(j, domain[j] == 1)))
        {
            return ScipResult.Cutoff;
        }

        return newlyFixed.Count > 0 ? ScipResult.ReducedDomain : ScipResult.DidNotFind;
    }

    private ScipResult AddCuts(double[] point, bool force)
    {
        foreach (int variable in variables)
        {
            reducedCosts[variable] = domain[variable] == Domain.Free ? Node.ReducedCost(variable) : 0;
        }

        rows.Balance.AddOtherWork(WorkPerRound + (1000.0 * domain.Length));
        ScipResult result = ScipResult.DidNotFind;
        for (int row = 0; row < rows.Count && result != ScipResult.Cutoff; row++)
        {
            if (rows.Separate(row, domain, point, reducedCosts, cut, atRoot: Node.Depth == 0))
            {
                result = Node.AddCut(cut.Variables, cut.Coefficients, cut.RightSide, local: true, force);
            }
        }

        return result;
    }

    private void ReadDomain()
    {
        foreach (int variable in variables)
        {
            domain[variable] = Domain.Of(Node.Lower(variable), Node.Upper(variable));
        }
    }

    private double[] Rounded(double[] point)
    {
        foreach (int variable in variables)
        {
            point[variable] = point[variable] > 0.5 ? 1 : 0;
        }

        return point;
    }
}
