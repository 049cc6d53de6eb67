using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using CutLift.Solving.Structures;

namespace CutLift.Solving.Dispatch;

/// <summary>The only place that chooses a search for a model. It says in the log which, and why.</summary>
internal static class Dispatcher
{
    public static SearchOutcome Search(Model model, Method method, SolveContext context)
    {
        if (model.Variables.Any(variable => variable.Lower > variable.Upper))
        {
            return new SearchOutcome(SolveStatus.Infeasible);
        }

        if (context.Stop.IsCancellationRequested)
        {
            return new SearchOutcome(context.StopReason, context.Start); // setting up a large search takes a while
        }

        using IPartSearch search = Open(model, method, context);
        return search.Run([Part.Whole], pauseWhen: null);
    }

    public static IPartSearch Open(Model model, Method method, SolveContext context) =>
        new RouteChain(Routes(model, method, context.Options), new Merit(model.Sense), context);

    private static IEnumerable<Route> Routes(Model model, Method method, SolveOptions options)
    {
        string? whyScip = !method.ChoosesRoute ? ""
            : options.ScipParameters.Count > 0 ? "a SCIP parameter is set"
            : model.IsLinear ? "the model is linear"
            : TreeSearch.Obstacle(model);
        if (whyScip is null)
        {
            foreach (Route route in KnownStructures.RoutesFor(model, options))
            {
                yield return route;
            }

            yield return new Route(
                "our own search, since every row has a handler and every variable has bounds",
                context => new TreeSearch(model, context));
        }

        whyScip ??= "its linear rows are too hard for our own search";
        yield return new Route(method.ChoosesRoute ? $"inside SCIP, since {whyScip}" : "", context =>
        {
            UnevenRows.Judge(model, context);
            return new ScipParts(model, method.InScip, context);
        });
    }
}
