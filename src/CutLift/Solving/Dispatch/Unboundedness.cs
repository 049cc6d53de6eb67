using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>
/// Settles whether a nonlinear model is unbounded before it is searched, since SCIP cannot tell. A model whose bounds
/// and rows plainly hold the objective in goes straight to its search.
/// </summary>
internal static class Unboundedness
{
    /// <summary>The slack asked of a solution in a tangent plane, as a share of the plane's largest number.</summary>
    private const double LeastSlack = 1e-3;

    /// <summary>A scaled variable of this size has run as far as SCIP's numbers reach.</summary>
    private const double Huge = 1e9;

    /// <param name="model">The scaled model.</param>
    /// <param name="context">The solve.</param>
    /// <param name="search">The search of that model.</param>
    public static SearchOutcome Around(Model model, SolveContext context, Func<SearchOutcome> search)
    {
        if (Recession.Of(model) is not Recession recession)
        {
            return search();
        }

        if (recession.FindsEndlessGain(directions => Directions.Solve(directions, context)))
        {
            SearchOutcome any = FindSolution(WithSlackIn(recession.Tangents, model), context);
            if (any.Solution is not null || any.Status != SolveStatus.Infeasible || recession.Tangents.Count == 0)
            {
                return new SearchOutcome(any.Solution is null ? any.Status : SolveStatus.Unbounded, Nodes: any.Nodes);
            }
        }

        if (SwitchedRays.FindPart(model, joint => FindSolution(joint, context).Solution) is Model part
            && Around(part, context, () => FindSolution(part, context)) is { Status: SolveStatus.Unbounded } endless)
        {
            return endless;
        }

        SearchOutcome outcome = search();
        bool ranOff = outcome is { Status: SolveStatus.Optimal or SolveStatus.GapLimit, Solution: double[] best }
            && !recession.IsConclusive
            && best.Where((_, j) => recession.IsOpen(j)).Any(value => Math.Abs(value) >= Huge);
        return ranOff || outcome.Status == SolveStatus.Unbounded
            ? throw new SolverException("Numerical trouble: the search ran off to huge values. The model may be "
                + "unbounded, but no proof of that was found. Give its variables bounds.")
            : outcome;
    }

    private static SearchOutcome FindSolution(Model model, SolveContext context)
    {
        using var own = new SolveContext(Relay.OptionsWithin(context), null, context.Stop);
        SearchOutcome outcome = ScipSearch.Run(model, own, RowPlan.DiagramsFirst(model), _ => { });
        bool wasStopped = outcome.Status == SolveStatus.Interrupted && context.Stop.IsCancellationRequested;
        return wasStopped ? outcome with { Status = context.StopReason } : outcome;
    }

    /// <summary>The model without its objective.</summary>
    private static Model WithSlackIn(List<RowShape> planes, Model model) => ModelCopy.Of(
        model,
        variable => (variable.Lower, variable.Upper),
        model.Rows.Concat(planes.Select(WithSlack)),
        new Objective(ObjectiveSense.Minimize, []));

    private static LinearRow WithSlack(RowShape plane)
    {
        double size = plane.Terms.Select(term => term.Coefficient).Append(plane.Upper).Max(Math.Abs);
        size = size > 0 ? size : 1;
        return new LinearRow(
            null, Term.Scaled(plane.Terms, 1 / size), double.NegativeInfinity, (plane.Upper / size) - LeastSlack);
    }
}
