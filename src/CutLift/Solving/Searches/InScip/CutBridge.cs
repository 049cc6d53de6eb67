using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Adds our handlers' cuts to SCIP's for the nonlinear rows that SCIP itself holds.</summary>
internal sealed class CutBridge : SeparatorPlugin
{
    private readonly RowSet rows;
    private readonly NodeView view;
    private readonly double[] point;
    private readonly CutBuffer cut = new();

    private CutBridge(ScipEngine engine, Model model, RowSet rows)
        : base(engine)
    {
        this.rows = rows;
        view = new NodeView(engine, model, [.. rows.Handlers.SelectMany(handler => handler.Variables).Distinct()]);
        point = new double[model.Variables.Count];
        Include("handlers", inTree: true);
    }

    public static void AddTo(ScipEngine engine, Model model, RowPlan plan, SolveContext context)
    {
        Row[] nonlinear = [.. plan.EngineRows.Where(row => row is not LinearRow).Except(plan.DiagramRows)];
        var rows = new RowSet(model, nonlinear, context, known: context.KnownSolution);

        // Only a handler with a scope knows more than the tangents that SCIP has.
        _ = rows.Handlers.Any(handler => handler.Scope is not null) ? new CutBridge(engine, model, rows) : null;
    }

    protected override ScipResult Separate()
    {
        Node.ReadPoint(point);
        view.ReadBox();
        ScipResult result = ScipResult.DidNotFind;
        for (int row = 0; row < rows.Handlers.Count && result != ScipResult.Cutoff; row++)
        {
            if (rows.Handlers[row].Scope is not null
                && rows.Separate(row, view.Box, point, view.ReducedCosts, cut, Node.Depth == 0))
            {
                result = Node.AddCut(cut.Variables, cut.Coefficients, cut.RightSide, local: true, force: false);
            }
        }

        return result;
    }
}
