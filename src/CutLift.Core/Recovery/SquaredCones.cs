using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// Finds the cone under a row over binaries that is <c>xᵀQx ≤ (b − a·x)²</c> multiplied out. For any a with
/// <c>a·x ≤ b</c>, adding <c>(b − a·x)²</c> to both sides gives that shape; it is a cone if Q comes out semidefinite.
/// </summary>
internal sealed class SquaredCones(Model model, CancellationToken stop)
{
    /// <summary>Each guess at a costs an elimination.</summary>
    private const int MostSignRows = 4;

    /// <summary>
    /// A sign that is proved only to within this share of the row's size is still used, with room for it.
    /// </summary>
    private const double MostDoubt = 1e-5;

    /// <summary>
    /// The sides <c>terms ≤ upper</c> of linear rows over binaries, by their first and last variables.
    /// </summary>
    private readonly ILookup<(int, int), LinearRow> sides = model.Rows.OfType<LinearRow>()
        .Where(row => row.Terms.Length > 0 && Term.AreAll(row.Terms, model, VariableKind.Binary))
        .SelectMany(row => new[] { SideOf(row, 1, row.Upper), SideOf(row, -1, row.Lower) })
        .Where(side => double.IsFinite(side.Upper))
        .ToLookup(side => (side.Terms[0].Variable, side.Terms[^1].Variable));

    /// <summary>
    /// A cone that holds at the model's points where a row with one side does, and hardly elsewhere; or null.
    /// </summary>
    public ConeRow? ConeOf(QuadraticRow row)
    {
        int[] variables = row.Support();
        if (variables.Length is < 2 or > SquaresBelow.MostVariables || row.Products.Length < variables.Length
            || !Array.TrueForAll(variables, j => model.Variables[j].Kind == VariableKind.Binary))
        {
            return null;
        }

        (int sign, double side) = double.IsFinite(row.Upper) ? (1, row.Upper) : (-1, -row.Lower);
        if (side <= 0)
        {
            return null;
        }

        // The guesses are scaled to b = ±1: the a of the row's linear terms, that of a sign row, and no a at all.
        List<(Term[] Terms, double Side)> guesses = [];
        Term[] own = Term.Scaled(row.Terms, sign / (2 * side));
        if (own.Length > 0)
        {
            guesses.AddRange((own, 1), (Term.Scaled(own, -1), -1));
        }

        int[] ends = own.Length > 0 ? [own[0].Variable, own[^1].Variable] : variables;
        guesses.AddRange(Near(ends[0], ends[^1])
            .Where(near => Math.Abs(near.Upper) > 1e-6 && !near.Support().Except(variables).Any())
            .Select(near => (Term.Scaled(near.Terms, 1 / Math.Abs(near.Upper)), (double)Math.Sign(near.Upper))));
        guesses.Add(([], 1));
        return guesses.Select(guess => ConeWith(row, variables, guess.Terms, guess.Side))
            .FirstOrDefault(cone => cone is not null);
    }

    /// <summary>One side of a row, with what the rule allows.</summary>
    private static LinearRow SideOf(LinearRow row, int sign, double side) => new(
        null,
        Term.Scaled(row.Terms, sign),
        double.NegativeInfinity,
        (sign * side) + (double.IsFinite(side) ? 2 * Feasibility.Allowance(row, side) : 0));

    private static double MostOf(Term[] terms) => terms.Sum(term => Math.Max(0, term.Coefficient));

    private static double SizeOf(Term[] terms) => terms.Sum(term => Math.Abs(term.Coefficient));

    private IEnumerable<LinearRow> Near(int first, int last) => sides[(first, last)].Take(MostSignRows);

    /// <summary>The most that a sum can be: on the cube, or as a multiple of a row and a rest on the cube.</summary>
    private double MostInModel(Term[] terms)
    {
        double most = MostOf(terms);
        foreach (LinearRow row in terms.Length > 0 ? Near(terms[0].Variable, terms[^1].Variable) : [])
        {
            double multiple = SizeOf(terms) / SizeOf(row.Terms);
            Term[] rest = Term.Collect([.. terms, .. Term.Scaled(row.Terms, -multiple)]);
            most = Math.Min(most, (multiple * row.Upper) + MostOf(rest));
        }

        return most;
    }

    private ConeRow? ConeWith(QuadraticRow row, int[] variables, Term[] mean, double b)
    {
        double size = 1 + SizeOf(mean), rounding = 1e-15 * (variables.Length + 4);
        double doubt = Math.Max(0, MostInModel(mean) - b + (rounding * size));
        if (doubt > MostDoubt * size)
        {
            return null;
        }

        // Divided by its side, the row is P(x) ≤ 1. Then Q is P − 1 + (b − a·x)², whose constant is 0.
        double side = double.IsFinite(row.Upper) ? row.Upper : row.Lower;
        double[][] matrix = SquaresBelow.MatrixOf(variables, row.Terms, row.Products, 1 / side);
        int[] places = Array.ConvertAll(mean, term => Array.BinarySearch(variables, term.Variable));
        for (int i = 0; i < mean.Length; i++)
        {
            matrix[places[i]][places[i]] -= 2 * b * mean[i].Coefficient;
            for (int j = 0; j < mean.Length; j++)
            {
                matrix[places[i]][places[j]] += mean[i].Coefficient * mean[j].Coefficient;
            }
        }

        if (SquaresBelow.Of(variables, matrix, stop) is not SquaresBelow squares)
        {
            return null;
        }

        // The squares are at most (b − a·x)² + spare, and |b − a·x| is at most b − a·x + 2·doubt.
        double allowed = (2 * Feasibility.Allowance(row, side)) + (rounding * RowNumbers.Of(row).Size);
        double spare = squares.Shortfall + (allowed / Math.Abs(side)) + (rounding * size * size);
        double upper = mean.Length == 0 ? Math.Sqrt(1 + spare) : b + (2 * doubt) + Math.Sqrt(spare);
        return double.IsFinite(upper) ? new ConeRow(row.Name, mean, 1, squares.Entries, upper) : null;
    }
}
