using CutLift.Modeling;
using CutLift.Solving.State;
using CutLift.Solving.Structures.Bins;
using CutLift.Solving.Structures.Dense;
using CutLift.Solving.Structures.Variance;

namespace CutLift.Solving.Structures;

/// <summary>The one table of whole models that have a better algorithm than the tree.</summary>
internal static class KnownStructures
{
    /// <summary>Each gives a route if it recognises the model. They get their turns in this order.</summary>
    private static readonly Func<Model, SolveOptions, Route?>[] Table =
    [
        BinSearch.RouteFor,
        VarianceSearch.RouteFor,
        DenseRoute.RouteFor,
    ];

    public static IEnumerable<Route> RoutesFor(Model model, SolveOptions options) =>
        options.Without.HasFlag(Ingredients.Structures)
            ? []
            : Table.Select(find => find(model, options)).OfType<Route>();
}
