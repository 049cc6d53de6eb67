using CutLift.Cuts;
using CutLift.Modeling;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Searches.Paper;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>A way to search a model.</summary>
/// <param name="Name">What <c>--method</c> calls it.</param>
/// <param name="Summary">Its line in <c>--help</c>.</param>
/// <param name="InScip">Its search inside SCIP.</param>
/// <param name="RecoversRows">Whether it gets the model with the 0-1 rows behind helper variables brought out.</param>
/// <param name="ChoosesRoute">Whether it is presolved, and may go to a search of our own.</param>
internal sealed record Method(
    string Name,
    string Summary,
    Func<Model, SolveContext, SearchOutcome> InScip,
    bool RecoversRows = true,
    bool ChoosesRoute = false);

/// <summary>The one table of methods.</summary>
internal static class Methods
{
    public static Method Auto { get; } = new(
        "auto",
        "The fast path: exact diagrams and lifted target cuts at every node.",
        AssistedSearch.Run,
        ChoosesRoute: true);

    public static IReadOnlyList<Method> All { get; } =
    [
        Auto,
        new("scip", "SCIP at its defaults on the textbook cone model.", Plain, RecoversRows: false),
        Paper("flow", "Combinatorial flow cuts, from a minimum cut, at the root.", [Flow]),
        Paper("flow+lift", "Flow cuts, lifted.", [Flow.Lifted()]),
        Paper("general", "Flow cuts, then general flow cuts where those find none.", [Flow, General]),
        Paper("general+lift", "Flow cuts, then general flow cuts, all lifted.", [Flow.Lifted(), General.Lifted()]),
        Paper("general-only+lift", "Lifted general flow cuts, with no flow cuts first.", [General.Lifted()]),
        Paper("projected", "Projected subgradient cuts at the root.", [Projected]),
        Paper("projected+lift", "Projected cuts, lifted.", [Projected.Lifted()]),
        Paper("target", "Target cuts, which are facets, at the root.", [Target]),
        Paper("target+flow+lift", "Lifted flow cuts, then target cuts where those find none.", [Flow.Lifted(), Target]),
        Paper("cover", "Cover cuts for SOC-K rows at the root.", [Cover]),
        Paper("cover+continuous", "Cover cuts with continuous lifting.", [Cover.Lifted(Lifting.Continuous)]),
        Paper("cover+lift", "Cover cuts, lifted over the row's diagram.", [Cover.Lifted()]),
        Paper("flow+lift@tree", "Lifted flow cuts at every node.", [Flow.Lifted()], inTree: [Flow.Lifted()]),
        Paper("target@tree", "Target cuts at every node.", [Target], inTree: [Target]),
        Paper("hybrid", "Target cuts at the root and lifted flow cuts below it.", [Target], inTree: [Flow.Lifted()]),
    ];

    private static Stage Flow => new(Separators.Flow);

    private static Stage General => new(Separators.GeneralFlow);

    private static Stage Projected => new(Separators.Projected);

    private static Stage Target => new(Separators.Target);

    private static Stage Cover => new(OnKnapsack: Separators.Cover);

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name == name);

    private static Method Paper(string name, string summary, Stage[] atRoot, Stage[]? inTree = null) =>
        new(name, summary, (model, context) => PaperSearch.Run(model, context, atRoot, inTree ?? []));

    private static SearchOutcome Plain(Model model, SolveContext context) =>
        ScipSearch.Run(model, context, RowPlan.EngineFirst(model), _ => { });
}
