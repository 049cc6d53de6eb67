using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// Stands for rows over binaries inside SCIP: their handlers check, propagate and separate at every node.
/// </summary>
internal sealed class RowBridge : ConstraintHandler
{
    private readonly RowSet rows;
    private readonly SharedRows? shared;
    private readonly int[] variables;
    private readonly NodeView view;
    private readonly CutBuffer cut = new();
    private long diagramsShared;

    public RowBridge(ScipEngine engine, Model model, IReadOnlyList<Row> diagramRows, SolveContext context)
        : base(engine, model.Variables.Count)
    {
        shared = context.Shared?.Store<SharedRows>();
        rows = shared?.Rows?.Fork(context) ?? new RowSet(model, diagramRows, context, known: context.KnownSolution);
        variables = [.. diagramRows.SelectMany(row => row.Support()).Distinct()];
        view = new NodeView(engine, model, variables);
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

        view.ReadBox();
        if (!Array.Exists(rows.Handlers[violated].Variables, view.Box.IsOpen))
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

        rows.ExcludePoint(violated, view.Box, candidate, cut);
        return Node.AddCut(cut.Variables, cut.Coefficients, cut.RightSide, local: true, force: true);
    }

    protected override ScipResult Separate(double[] lpPoint)
    {
        view.ReadBox();
        ScipResult result = AddCuts(lpPoint, force: false);
        if (shared is not null && rows.Statistics.Diagrams > 2 * diagramsShared)
        {
            shared.Rows = rows.Fork();
            diagramsShared = rows.Statistics.Diagrams;
        }

        return result;
    }

    protected override ScipResult Propagate()
    {
        Box box = view.Box;
        view.ReadBox();
        box.Narrowed.Clear();
        if (!rows.Propagate(box) || !box.Narrowed.TrueForAll(j => Node.Fix(j, box.Fixings[j] == 1)))
        {
            return ScipResult.Cutoff;
        }

        return box.Narrowed.Count > 0 ? ScipResult.ReducedDomain : ScipResult.DidNotFind;
    }

    private ScipResult AddCuts(double[] point, bool force)
    {
        view.ReadReducedCosts();
        rows.Balance.AddOtherWork(view.WorkPerRound);
        ScipResult result = ScipResult.DidNotFind;
        for (int row = 0; row < rows.Handlers.Count && result != ScipResult.Cutoff; row++)
        {
            if (rows.Handlers[row].HasCuts
                && rows.Separate(row, view.Box, point, view.ReducedCosts, cut, Node.Depth == 0))
            {
                result = Node.AddCut(cut.Variables, cut.Coefficients, cut.RightSide, local: true, force);
            }
        }

        return result;
    }

    private double[] Rounded(double[] point)
    {
        foreach (int variable in variables)
        {
            point[variable] = point[variable] > 0.5 ? 1 : 0;
        }

        return point;
    }

    /// <summary>A copy of one search's handlers with their diagrams. It is only ever copied again.</summary>
    private sealed class SharedRows
    {
        public RowSet? Rows { get; set; }
    }
}
