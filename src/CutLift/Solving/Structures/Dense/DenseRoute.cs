using CutLift.Modeling;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>Tells, in time linear in a model's size, whether the semidefinite bound is worth trying on it.</summary>
internal static class DenseRoute
{
    /// <summary>Newton's method takes time cubic in the variables and the rows.</summary>
    public const int MostVariables = 500, MostMultipliers = 200;

    /// <summary>Each quadratic row costs a product of matrices at every step.</summary>
    private const int MostForms = 24;

    /// <summary>Diagrams see most of a model that is smaller.</summary>
    private const int FewestVariables = 25;

    /// <summary>A row or an objective is dense if it has a product for this share of the pairs of variables.</summary>
    private const double LeastDensity = 0.3;

    /// <summary>
    /// The most average variances in ‖a‖². The tree branches on a head's variance, and so serves it better.
    /// </summary>
    private const double MostMean = 40, MostMeanOfHead = 2;

    /// <summary>The dense search, or null for a model that it does not suit.</summary>
    public static Route? RouteFor(Model model, SolveOptions options) =>
        (options.DenseSteps is not null || IsDense(model)) && Takes(model)
            ? new Route("the semidefinite bound, since the model is dense", context => new DenseSearch(model, context))
            : null;

    public static bool HasDenseObjective(Model model) => model.Objective.Products.Length >= FewestPairs(model);

    private static double FewestPairs(Model model) =>
        LeastDensity * model.Variables.Count * (model.Variables.Count - 1) / 2;

    private static bool Takes(Model model) =>
        model.Variables.Count <= MostVariables
        && model.Rows.All(row => row is LinearRow or ConeRow or QuadraticRow)
        && model.Rows.Count(row => row is not LinearRow) is int forms and <= MostForms
        && model.Rows.Count + forms < MostMultipliers
        && (model.Variables.All(variable => variable.Kind == VariableKind.Binary) || Head.Of(model) is not null)
        && TreeSearch.Obstacle(model) is null;

    private static bool IsDense(Model model)
    {
        int count = model.Variables.Count;
        if (count is < FewestVariables or > MostVariables)
        {
            return false;
        }

        double pairs = FewestPairs(model);
        return HasDenseObjective(model) || model.Rows.Any(row => row switch
        {
            QuadraticRow quadratic => quadratic.Products.Length >= pairs,
            ConeRow cone => IsDense(model, cone, pairs),
            _ => false,
        });
    }

    /// <summary>
    /// The square of a cone has the matrix <c>Q − aaᵀ</c>. Where ‖a‖² is far above the average variance, that is far
    /// from convex, and says much less than the cone's tangents.
    /// </summary>
    private static bool IsDense(Model model, ConeRow cone, double pairs)
    {
        double widest = 0, risk = 0;
        foreach (NormEntry entry in cone.Norm)
        {
            widest = Math.Max(widest, entry.Terms.Length);
            foreach (Term term in entry.Terms)
            {
                risk += term.Coefficient * term.Coefficient;
            }
        }

        if (widest * (widest - 1) / 2 < pairs)
        {
            return false;
        }

        Head? head = Head.Of(model) is Head found && found.Cone == cone ? found : null;
        Term[] means = cone.Terms;
        if (head is not null)
        {
            double[] profits = new Incumbent(model).Profits;
            means = Term.Scaled(head.NetProfits(profits), 1 / head.Price(profits));
        }

        return means.Sum(term => term.Coefficient * term.Coefficient) * model.Variables.Count
            <= (head is null ? MostMean : MostMeanOfHead) * cone.Scale * cone.Scale * risk;
    }
}
