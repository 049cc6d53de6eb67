using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>One number of a row with the continuous variables that it multiplies. Integers count as 1.</summary>
/// <param name="Exponent">The number's binary logarithm.</param>
/// <param name="First">A continuous variable, or −1.</param>
/// <param name="Second">A second one, which may be the same, or −1.</param>
/// <param name="Limits">Whether the row keeps the variables from growing.</param>
/// <param name="Forces">Whether the row may make them grow.</param>
internal readonly record struct Monomial(double Exponent, int First, int Second, bool Limits, bool Forces)
{
    /// <summary>
    /// The logarithm of the most that it can ask of the row's other terms. A big M and the side that it cancels, or one
    /// that only ever makes room, ask far less than their size.
    /// </summary>
    public double MostAsked { get; init; } = double.PositiveInfinity;

    /// <summary>The row's coefficients, and then its offsets and sides.</summary>
    public static Monomial[] AllOf(Model model, RowShape row)
    {
        List<Monomial> all = [];
        double asked = Math.Log2(WorstExcess(model, row));
        foreach ((int j, double coefficient) in row.Terms)
        {
            Add(coefficient, j, -1, SignOf(j), Continuous(j) < 0 ? asked : double.PositiveInfinity);
        }

        foreach ((int first, int second, double coefficient) in row.Products)
        {
            Add(coefficient, first, second, first == second ? 1 : SignOf(first) * SignOf(second));
        }

        foreach (NormEntry entry in row.Norm)
        {
            Array.ForEach(entry.Terms, term => Add(row.Scale * term.Coefficient, term.Variable, -1, 0));
            Add(row.Scale * entry.Offset, -1, -1, 0);
        }

        Add(row.Upper, -1, -1, 0, asked);
        Add(row.Lower == row.Upper ? 0 : row.Lower, -1, -1, 0, asked);
        return [.. all];

        int SignOf(int j) => model.Variables[j].Lower >= 0 ? 1 : model.Variables[j].Upper <= 0 ? -1 : 0;

        int Continuous(int j) => j < 0 || model.Variables[j].IsIntegral ? -1 : j;

        void Add(double number, int first, int second, int sign, double mostAsked = double.PositiveInfinity)
        {
            if (number != 0 && double.IsFinite(number))
            {
                bool above = double.IsFinite(row.Upper), below = double.IsFinite(row.Lower), rises = sign * number > 0;
                all.Add(new Monomial(
                    Math.Log2(Math.Abs(number)),
                    Math.Max(Continuous(first), Continuous(second)),
                    Math.Min(Continuous(first), Continuous(second)),
                    Limits: sign == 0 ? above || below : rises ? above : below,
                    Forces: sign == 0 ? above && below : rises ? below : above)
                {
                    MostAsked = mostAsked,
                });
            }
        }
    }

    /// <summary>The logarithm of its size, given those of the variables; NaN while one of them is unknown.</summary>
    public double SizeAt(double[] sizes) =>
        Exponent + (First < 0 ? 0 : sizes[First]) + (Second < 0 ? 0 : sizes[Second]);

    /// <summary>How far the integers can take a linear inequality past its side; infinite for other rows.</summary>
    private static double WorstExcess(Model model, RowShape row)
    {
        Term[] integers = Array.FindAll(row.Terms, term => model.Variables[term.Variable].IsIntegral);
        if (!row.IsLinear || integers.Length == 0 || double.IsFinite(row.Lower) == double.IsFinite(row.Upper))
        {
            return double.PositiveInfinity;
        }

        (int sign, double side) = double.IsFinite(row.Upper) ? (1, row.Upper) : (-1, row.Lower);
        double most = integers.Sum(term => sign * term.Coefficient * (sign * term.Coefficient > 0
            ? model.Variables[term.Variable].Upper
            : model.Variables[term.Variable].Lower));
        double excess = most - (sign * side);
        return excess <= 1e-12 * Math.Abs(side) ? 0 : double.IsNaN(excess) ? double.PositiveInfinity : excess;
    }
}
