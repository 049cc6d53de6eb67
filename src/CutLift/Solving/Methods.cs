using CutLift.Modeling;
using CutLift.Solving.Engine;
using CutLift.Solving.Fast;

namespace CutLift.Solving;

/// <summary>A way to search a model.</summary>
/// <param name="Name">What <c>--method</c> calls it.</param>
/// <param name="Summary">Its line in <c>--help</c>.</param>
/// <param name="Search">The search.</param>
/// <param name="RecoversRows">Whether it gets the model with the 0-1 rows behind helper variables brought out.</param>
internal sealed record Method(
    string Name, string Summary, Func<Model, SolveContext, SearchOutcome> Search, bool RecoversRows = true);

/// <summary>The one table of methods.</summary>
internal static class Methods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new("auto", "The fast path: exact diagrams and lifted target cuts at every node.", AutoSearch.Run),
        new("scip", "SCIP at its defaults on the textbook cone model.", Plain, RecoversRows: false),
    ];

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name == name);

    private static SearchOutcome Plain(Model model, SolveContext context) =>
        ScipSearch.Run(model, context, RowPlan.EngineFirst(model), _ => { });
}
