using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Disjunctions;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>
/// Takes the user's model through recovery, the reductions and scaling, and tells the log what came of it.
/// </summary>
internal static class Preparation
{
    public static IModelMap Of(Model original, Method method, SolveContext context)
    {
        ModelChain chain = ModelChain.ToPlainRows(original);
        chain.Add(method.ChoosesRoute ? ObjectiveSquares.Of(chain.Model) : null);
        Model model = chain.Model;
        IReadOnlyList<string>? notes = null;
        if (method.RecoversRows || model.Rows.Any(UnevenRows.Include))
        {
            RecoveredModel recovered = ConeRecovery.Run(model, UnevenRows.Include, context.Stop);
            chain.Add(recovered);
            notes = recovered.Notes;
        }

        // SCIP has a presolve of its own for linear models, and the paper's set-up has none.
        if (method.ChoosesRoute && !chain.Model.IsLinear)
        {
            var reduced = new ModelChain(chain.Model);
            reduced.Add(ReducedModel.Of(chain.Model, context.Stop));
            bool hasChanged = reduced.Model != chain.Model;

            // Integers that their rows hold to 0 and 1 are binaries only now, and may complete a cone.
            reduced.Add(
                Binaries(reduced.Model) > Binaries(chain.Model) ? ReducedModel.Of(reduced.Model, context.Stop) : null);
            reduced.Add(ImpliedCones.Of(reduced.Model, context.Stop));
            chain.Add(!hasChanged || ServesUs(reduced.Model) ? reduced : null);
        }

        chain.Add(Scaling.Of(chain.Model));
        if (notes is not null)
        {
            Tell(chain.Model, model.Variables.Count - chain.Model.Variables.Count, notes, context);
        }

        return chain;
    }

    private static int Binaries(Model model) => model.Variables.Count(v => v.Kind == VariableKind.Binary);

    /// <summary>Where our handlers gain nothing, SCIP does better on the rows as the user wrote them.</summary>
    private static bool ServesUs(Model reduced) =>
        reduced.Rows.All(row => RowKinds.Cover(reduced, row))
            || reduced.Rows.Any(row => HeadedConeHandler.Takes(reduced, row));

    private static void Tell(Model model, int dropped, IReadOnlyList<string> notes, SolveContext context)
    {
        int nonlinear = 0, binary = 0;
        foreach (Row row in model.Rows.Where(row => row is not LinearRow && SwitchedRow.Of(model, row) is null))
        {
            nonlinear++;
            binary += row.FirstNonBinary() is null ? 1 : 0;
        }

        context.Note(
            (nonlinear == 0 ? "Every row is linear" : $"Nonlinear rows that get diagrams: {binary} of {nonlinear}")
            + (dropped == 0 ? "." : $", with {dropped} helper {(dropped == 1 ? "variable" : "variables")} taken out."));
        foreach (string note in binary < nonlinear ? notes : [])
        {
            context.Note(note);
        }
    }
}
