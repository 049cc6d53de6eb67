using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// <c>a·x + ‖Dx − h‖ ≤ b</c> over binaries, heaviest variable first. Arrays are indexed by position in that order.
/// The row is divided by a power of two that brings its numbers to at most 1, so that no square overflows.
/// </summary>
internal sealed class BinaryCone : BinaryRow
{
    private readonly Lazy<(double, double)[]?> splitSquares;

    private BinaryCone(Model model, ConeRow row, int[] variables, double unit)
        : base(model, row, variables)
    {
        var position = new Dictionary<int, int>(variables.Length);
        foreach (int variable in variables)
        {
            position[variable] = position.Count;
        }

        Linear = new double[variables.Length];
        foreach ((int variable, double coefficient) in row.Terms)
        {
            Linear[position[variable]] = coefficient / unit;
        }

        double allowance = Feasibility.Allowance(row, row.Upper);
        Upper = (row.Upper / unit) + (allowance / unit);
        Norm = new SquaredNorm(row, position, unit);
        ExactBelow = allowance == 0 ? (1 << 26) / unit : 0;
        Unit = unit;
        HasDecimals = allowance > 0;
        splitSquares = new(() => DiagonalSplit.Of(Norm)?.Select(square => (0.0, square)).ToArray());
    }

    public double[] Linear { get; }

    /// <summary>b, with the violation that the feasibility rule allows.</summary>
    public double Upper { get; }

    public SquaredNorm Norm { get; }

    /// <summary>What the row was divided by.</summary>
    public double Unit { get; }

    public bool HasDecimals { get; }

    /// <summary>
    /// While the magnitudes in play add up to less than this, doubles hold every sum and square exactly.
    /// </summary>
    public double ExactBelow { get; }

    /// <summary>
    /// A diagonal part of a general norm, in the form of <see cref="SquaredNorm.DiagonalSquares"/>, or null.
    /// </summary>
    public (double AtZero, double AtOne)[]? SplitSquares => splitSquares.Value;

    public static BinaryCone Of(Model model, ConeRow row)
    {
        double largest = Math.Abs(row.Upper);
        var parts = new Dictionary<int, (double Linear, double Norm)>();
        foreach ((int variable, double coefficient) in row.Terms)
        {
            (parts[variable], largest) = ((coefficient, 0), Math.Max(largest, Math.Abs(coefficient)));
        }

        foreach (NormEntry entry in row.Norm)
        {
            largest = Math.Max(largest, Math.Abs(row.Scale * entry.Offset));
            foreach ((int variable, double coefficient) in entry.Terms)
            {
                (double linear, double norm) = parts.GetValueOrDefault(variable);
                parts[variable] = (linear, double.Hypot(norm, row.Scale * coefficient));
                largest = Math.Max(largest, Math.Abs(row.Scale * coefficient));
            }
        }

        // Among other ones, a variable adds its linear coefficient and a fraction of its own norm.
        int[] order = row.Support();
        double[] keys = Array.ConvertAll(
            order, j => -Math.Abs(parts[j].Linear + (0.3 * parts[j].Norm)) - (0.2 * parts[j].Norm));
        Array.Sort(keys, order);
        int exponent = largest > 0 ? Math.Min(Math.ILogB(largest) + 1, 1023) : 0;
        return new BinaryCone(model, row, order, Math.ScaleB(1, exponent));
    }

    public override Diagram? Build(ReadOnlySpan<sbyte> domain, ExactBuilder builder) => builder.Build(this, domain);

    /// <summary>Writes what is left of the row under the fixings.</summary>
    public void Restrict(ReadOnlySpan<sbyte> domain, FreeRow free)
    {
        Span<double> ones = free.Start(this, domain);
        double slack = Upper, linearSize = Math.Abs(Upper), normSize = Norm.OffsetLength;
        for (int i = 0; i < Variables.Length; i++)
        {
            if (domain[Variables[i]] != 0)
            {
                slack -= ones[i] * Linear[i];
                linearSize += Math.Abs(Linear[i]);
                normSize += Norm.ColumnLength[i];
            }
        }

        Span<double> cross = free.RowScratch;
        (free.Slack, free.Square, free.IsNorm) = (slack, Norm.ValueAndCross(ones, cross), true);
        if (!Norm.IsDiagonal)
        {
            OrderByInfluence(free, cross);
        }

        for (int l = 0; l < free.Depth; l++)
        {
            int i = free.Position[l];
            (free.Linear[l], free.Cross[l]) = (Linear[i], cross[i]);
            for (int m = l; m < free.Depth; m++)
            {
                free.Gram[(l * free.Depth) + m] = Norm.Gram(i, free.Position[m]);
            }
        }

        free.Size = linearSize + normSize;
        free.SquareError = free.Size < ExactBelow ? 0 : RoundingOf(free.Size * free.Size);
    }

    /// <summary>
    /// Puts first the variables that move the left side most, by the mean and variance of that move when each other
    /// free variable is 0 or 1 at random. The sooner a path's fate is sealed, the smaller the diagram.
    /// </summary>
    private void OrderByInfluence(FreeRow free, ReadOnlySpan<double> cross)
    {
        Span<int> positions = free.Position.AsSpan(0, free.Depth);
        Span<double> means = free.Cross, keys = free.Linear.AsSpan(0, free.Depth);
        double square = free.Square + 1e-300;
        for (int l = 0; l < positions.Length; l++)
        {
            (double sum, double squares, int i) = (0, 0, positions[l]);
            foreach (int j in positions)
            {
                double product = j == i ? 0 : Norm.Gram(i, j);
                (sum, squares) = (sum + product, squares + (product * product));
            }

            (means[l], keys[l]) = (cross[i] + ((Norm.Gram(i, i) + sum) / 2), squares / 4);
            square += cross[i] + (Norm.Gram(i, i) / 2) + (sum / 4);
        }

        double norm = Math.Sqrt(Math.Abs(square));
        for (int l = 0; l < positions.Length; l++)
        {
            double mean = (Linear[positions[l]] * norm) + means[l];
            keys[l] = -((mean * mean) + keys[l]);
        }

        keys.Sort(positions);
    }

    /// <summary>A bound on the rounding error in a sum of the row's products whose magnitudes add up to this.</summary>
    public double RoundingOf(double size) => (1e-15 * (Norm.Entries + Variables.Length + 8) * size) + 1e-300;
}
