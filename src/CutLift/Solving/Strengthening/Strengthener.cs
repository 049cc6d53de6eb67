using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Searches.Paper;
using CutLift.Solving.State;

namespace CutLift.Solving.Strengthening;

/// <summary>What strengthening did: how many cuts it added, and the relaxation's bound without and with them.</summary>
internal sealed record Strengthened(int Cuts, double? BoundBefore, double? BoundAfter);

/// <summary>Adds to a model the lifted cuts that are tight at the end of the root, for another solver to use.</summary>
internal static class Strengthener
{
    /// <summary>A wider row gets a relaxed diagram, since cuts for the whole model cannot wait for branching.</summary>
    private const int MostExactVariables = 26;

    public static Strengthened AddCuts(Model model, SolveOptions options, CancellationToken cancellation)
    {
        using var context = new SolveContext(options with { NodeLimit = 1 }, null, cancellation);
        Model inner = RowsUnder(model);
        if (inner.Variables.Any(variable => variable.Lower > variable.Upper))
        {
            return new Strengthened(0, null, null);
        }

        double? before = BoundOf(Root(inner, context, _ => { }));
        List<Diagram> diagrams = DiagramsOf(inner, context);
        GlobalCutter? cutter = null;
        SearchOutcome after = Root(
            inner, context, engine => cutter ??= new(engine, inner.Variables.Count, diagrams, HeadCuts.Of(inner)));

        // There is no cutter if the stop came before that root began.
        Cut[] tight = [.. cutter?.TightCuts(after.Status == SolveStatus.Optimal ? after.Solution : null) ?? []];
        Variable?[] own = [.. inner.Variables.Select(variable => model.FindVariable(variable.Name))];
        tight = Array.FindAll(tight, cut => Array.TrueForAll(cut.Indices, j => own[j] is not null));
        var names = model.Rows.Select(row => row.Name).ToHashSet();
        var freeNames = Enumerable.Range(1, int.MaxValue).Select(number => $"cut{number}")
            .Where(name => !names.Contains(name));
        foreach ((Cut cut, string name) in tight.Zip(freeNames))
        {
            var terms = cut.Indices.Zip(
                cut.Values, (variable, value) => new Term(own[variable]!.Index, value));
            model.AddRow(new LinearRow(name, terms, double.NegativeInfinity, cut.RightSide));
        }

        return new Strengthened(tight.Length, before, tight.Length == 0 ? before : BoundOf(after));
    }

    /// <summary>Rows that all feasible points satisfy, over variables that keep their names and values.</summary>
    private static Model RowsUnder(Model model)
    {
        Model plain = ModelChain.ToPlainRows(model).Model;
        Model recovered = ConeRecovery.Run(plain, cancellationToken: CancellationToken.None).Model;
        Model? reduced = recovered.IsLinear ? null : ReducedModel.KeepingEveryPoint(recovered)?.Model;
        return reduced is not null && HeadCuts.Of(reduced).Length > 0 ? reduced : recovered;
    }

    private static double? BoundOf(SearchOutcome outcome) => outcome.RootBound ?? outcome.Bound;

    /// <summary>
    /// The root with the cones in the engine and none of its own cuts, so that ours alone move the bound.
    /// </summary>
    private static SearchOutcome Root(Model model, SolveContext context, Action<ScipEngine> addCuts) =>
        ScipSearch.Run(model, context, RowPlan.EngineFirst(model), engine =>
        {
            PaperSearch.Configure(engine, context.Options);
            engine.TurnOffHeuristics(); // without a solution, no reduced cost fixes a variable
            addCuts(engine);
        });

    private static List<Diagram> DiagramsOf(Model model, SolveContext context)
    {
        (List<Diagram> diagrams, ExactBuilder builder, PaperRows whole) = ([], new(context.Stop), new(model, context));
        sbyte[] nothingFixed = Domain.AllFree(model.Variables.Count);
        try
        {
            foreach (Row row in whole.Rows)
            {
                Diagram?[] exact = row.Support().Length <= MostExactVariables
                    ? [.. BinaryRow.Of(model, row).Select(side => side.Build(nothingFixed, builder))]
                    : [null];
                diagrams.AddRange((exact.Contains(null) ? [whole.DiagramOf(row)] : exact).OfType<Diagram>());
            }
        }
        catch (OperationCanceledException) when (context.Stop.IsCancellationRequested)
        {
            // The root ends at once too.
        }

        return diagrams;
    }
}
