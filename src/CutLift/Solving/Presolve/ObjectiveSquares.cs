using System.Runtime.InteropServices;
using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// The same model with the objective's products multiplied out over binaries, where equalities define their continuous
/// factors. That is how modelling tools hand over <c>‖Ax − b‖²</c>. The reductions then take those columns out.
/// </summary>
internal sealed class ObjectiveSquares(Model model) : IModelMap
{
    /// <summary>
    /// The searches take as many products as a dense matrix of 500 variables has, or 8 for each variable.
    /// </summary>
    private const int MostProducts = 125_250, MostForEach = 8;

    private const long MostWork = 30_000_000;

    public Model Model => model;

    /// <summary>Null if there is no such factor, one has no such equality, or the result would be too large.</summary>
    public static ObjectiveSquares? Of(Model model)
    {
        Objective objective = model.Objective;
        if (Array.TrueForAll(objective.Products, pair => IsBinary(model, pair.First) && IsBinary(model, pair.Second)))
        {
            return null;
        }

        Dictionary<int, NormEntry> sums = DefinedSums(model);
        List<Term> terms = [.. objective.Terms];
        var products = new Dictionary<long, double>();
        (double constant, long work) = (objective.Constant, 0);
        long most = Math.Max(MostProducts, (long)MostForEach * model.Variables.Count);
        foreach ((int i, int j, double weight) in objective.Products)
        {
            if (SumOf(i) is not NormEntry first || SumOf(j) is not NormEntry second
                || (work += (long)first.Terms.Length * second.Terms.Length) > MostWork)
            {
                return null;
            }

            constant += weight * first.Offset * second.Offset;
            terms.AddRange(Term.Scaled(first.Terms, -weight * second.Offset));
            terms.AddRange(Term.Scaled(second.Terms, -weight * first.Offset));
            if (!TryMultiply(first.Terms, Term.Scaled(second.Terms, weight), products, most))
            {
                return null;
            }
        }

        IEnumerable<Product> pairs =
            products.Select(pair => new Product((int)(pair.Key >> 32), (int)pair.Key, pair.Value));
        return new ObjectiveSquares(ModelCopy.Of(
            model, v => (v.Lower, v.Upper), model.Rows, new Objective(objective.Sense, terms, constant, pairs)));

        NormEntry? SumOf(int j) => IsBinary(model, j) ? new NormEntry([new Term(j, 1)]) : sums.GetValueOrDefault(j);
    }

    public double[] Restore(IReadOnlyList<double> point) => [.. point];

    public double[] Project(IReadOnlyList<double> point) => [.. point];

    private static bool IsBinary(Model model, int j) => model.Variables[j].Kind == VariableKind.Binary;

    private static bool TryMultiply(Term[] first, Term[] second, Dictionary<long, double> products, long most)
    {
        for (int k = 0; k < first.Length && products.Count <= most; k++)
        {
            foreach ((int j, double coefficient) in second)
            {
                long key = ((long)Math.Min(first[k].Variable, j) << 32) + Math.Max(first[k].Variable, j);
                CollectionsMarshal.GetValueRefOrAddDefault(products, key, out _) += first[k].Coefficient * coefficient;
            }
        }

        return products.Count <= most;
    }

    /// <summary>Each continuous column that is alone among binaries in an equality, as <c>d·x − offset</c>.</summary>
    private static Dictionary<int, NormEntry> DefinedSums(Model model)
    {
        var sums = new Dictionary<int, NormEntry>();
        foreach (LinearRow row in model.Rows.OfType<LinearRow>().Where(row => row.Lower == row.Upper))
        {
            if (Array.FindAll(row.Terms, term => !IsBinary(model, term.Variable)) is [Term own]
                && !model.Variables[own.Variable].IsIntegral)
            {
                Term[] others = Term.Scaled(Array.FindAll(row.Terms, term => term != own), -1 / own.Coefficient);
                sums.TryAdd(own.Variable, new NormEntry(others, -row.Upper / own.Coefficient));
            }
        }

        return sums;
    }
}
