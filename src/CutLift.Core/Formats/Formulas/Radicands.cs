using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>What can be said of the tidy formula under a root.</summary>
internal static class Radicands
{
    /// <summary>Six digits leave a singular covariance short of semidefinite by under this share of its size.</summary>
    private const double Rounding = 1e-5;

    /// <summary>
    /// Formulas of degree one whose squares add up to the radicand, or null if it has products of different factors or
    /// may be negative. For a binary, <c>x = x²</c> and <c>−x = (1 − x)² − 1</c>.
    /// </summary>
    public static List<Formula>? AsSquares(Formula radicand, Algebra algebra)
    {
        if (!radicand.Products.TrueForAll(pair => pair.First == pair.Second)
            || !radicand.Terms.TrueForAll(term => algebra.IsBinary(term.Variable)))
        {
            return null;
        }

        List<Term> weights = [.. radicand.Terms];
        radicand.Products.ForEach(pair => weights.Add(new Term(pair.First, pair.Coefficient)));
        var entries = new List<Formula>(weights.Count + 1);
        double rest = radicand.Constant;
        foreach ((int index, double weight) in Term.Collect(weights))
        {
            double root = Math.Sqrt(Math.Abs(weight));
            if (weight < 0 && !algebra.IsBinary(index))
            {
                return null;
            }

            rest += Math.Min(0, weight);
            entries.Add(weight < 0 ? new Formula(root).Add(new Term(index, -root))
                : algebra.Is(index, AtomKind.Group) && algebra[index].Argument is { Products: [] } sum
                    ? new Formula().Add(sum, root)
                    : Formula.Of(index, root));
        }

        double noise = 1e-16 * (weights.Count + 1) * Math.Abs(radicand.Constant);
        if (rest > noise)
        {
            entries.Add(new Formula(Math.Sqrt(rest)));
        }

        return rest >= -noise ? entries : null;
    }

    /// <summary>False where its terms, or its matrix, show that it is not negative but for rounding.</summary>
    public static bool MayBeNegative(Formula radicand, Algebra algebra)
    {
        if (algebra.RangeOf(radicand).Lower >= 0)
        {
            return false;
        }

        Term[] terms = [.. radicand.Terms];
        Product[] products = [.. radicand.Products];
        int[] indices = new QuadraticRow(null, terms, products, 0, 0).Support();
        if (radicand.Constant >= 0 && indices.Length <= SquaresBelow.MostVariables && indices.All(algebra.IsBinary))
        {
            double size = terms.Sum(t => Math.Abs(t.Coefficient)) + products.Sum(pair => Math.Abs(pair.Coefficient));
            double[][] matrix = SquaresBelow.MatrixOf(indices, terms, products, 1);
            if (SquaresBelow.Of(indices, matrix, default)?.Shortfall <= Rounding * size && IsCovariance(radicand))
            {
                return false;
            }
        }

        return CompletedSquares.Of(terms, products, radicand.Constant) is not { Negative: null, Constant: >= 0 };
    }

    /// <summary>
    /// The variables of a formula over binaries that is 0 where they all are, and positive elsewhere; or null.
    /// </summary>
    public static int[]? PositiveUnlessAllZero(Formula formula, Algebra algebra)
    {
        Formula expanded = new Formula(formula.Constant);
        formula.Terms.ForEach(term => expanded.Add(new Product(term.Variable, term.Variable, term.Coefficient)));
        formula.Products.ForEach(pair => expanded.Add(pair));
        Product[] products = [.. expanded.Tidy().Products];

        // The square of a sum can only add to the rest.
        Product[] plain = Array.FindAll(products, p => p.First >= 0 || p.First != p.Second || p.Coefficient < 0);
        int[] variables = new QuadraticRow(null, [], plain, 0, 0).Support();
        bool areCovered = products.Except(plain).All(square => algebra[square.First] is
        { Kind: AtomKind.Group, Argument: { Products: [], Constant: 0 } sum }
            && sum.Terms.TrueForAll(term => Array.BinarySearch(variables, term.Variable) >= 0));
        if (formula.Constant != 0 || !areCovered || !variables.All(algebra.IsBinary))
        {
            return null;
        }

        int positive = plain.All(pair => pair.Coefficient > 0) ? plain.Count(pair => pair.First == pair.Second)
            : CompletedSquares.Of([], plain, 0) is { Negative: null } squares ? squares.Positive.Count
            : 0;
        return positive == variables.Length && positive > 0 ? variables : null;
    }

    /// <summary>The power of two that brings a size under 1 up to it.</summary>
    public static double ScaleToOne(double size) =>
        size == 0 ? 1 : Math.ScaleB(1, Math.Clamp(-Math.ILogB(size), 0, 60));

    /// <summary>A small negative entry beside large ones is no rounding, if no variance accounts for it.</summary>
    private static bool IsCovariance(Formula radicand)
    {
        var variances = radicand.Terms.ToDictionary(term => term.Variable, term => term.Coefficient);
        foreach ((int first, _, double coefficient) in radicand.Products.Where(pair => pair.First == pair.Second))
        {
            variances[first] = variances.GetValueOrDefault(first) + coefficient;
        }

        return variances.Values.All(variance => variance >= 0) && radicand.Products.TrueForAll(pair =>
            pair.First == pair.Second || -pair.Coefficient
            <= (2 + 1e-3) * Math.Sqrt(
                variances.GetValueOrDefault(pair.First) * variances.GetValueOrDefault(pair.Second)));
    }
}
