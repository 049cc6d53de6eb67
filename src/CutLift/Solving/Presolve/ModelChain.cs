using CutLift.Modeling;
using CutLift.Solving.Presolve.Disjunctions;

namespace CutLift.Solving.Presolve;

/// <summary>Steps from the user's model to the one that is searched, taken as one.</summary>
internal sealed class ModelChain(Model original) : IModelMap
{
    private readonly List<IModelMap> steps = [];

    public Model Model => steps.Count == 0 ? original : steps[^1].Model;

    /// <summary>
    /// The first steps, after which the objective has no norm, and every row is linear, a cone, quadratic or a
    /// recursion. Each feasible point stays, and the variables keep their places.
    /// </summary>
    public static ModelChain ToPlainRows(Model model)
    {
        var chain = new ModelChain(model);
        chain.Add(NormHeads.Of(model));
        chain.Add(DisjunctionRows.Of(chain.Model));
        return chain;
    }

    /// <summary>Adds a step that starts from <see cref="Model"/>, if there is one.</summary>
    public void Add(IModelMap? step)
    {
        if (step is not null && step.Model != Model)
        {
            steps.Add(step);
        }
    }

    public double[] Restore(IReadOnlyList<double> point) =>
        Enumerable.Reverse(steps).Aggregate(point.ToArray(), (inner, step) => step.Restore(inner));

    public double[] Project(IReadOnlyList<double> point) =>
        steps.Aggregate(point.ToArray(), (outer, step) => step.Project(outer));
}
