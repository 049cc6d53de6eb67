using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// <c>a·x + ‖Dx − h‖ ≤ b</c> over binaries, heaviest variable first. Arrays are indexed by position in that order.
/// The row is divided by a power of two that brings its numbers to at most 1, so that no square overflows.
/// </summary>
internal sealed class BinaryCone : BinaryRow
{
    /// <summary>Whole numbers below this have squares that a double holds exactly.</summary>
    private const int LargestExactRoot = 1 << 26;

    private readonly Lazy<(double AtZero, double AtOne)[]?> splitSquares;

    private BinaryCone(Model model, ConeRow row, int[] variables, double unit)
        : base(model, row, variables)
    {
        var positionOf = new Dictionary<int, int>(variables.Length);
        for (int position = 0; position < variables.Length; position++)
        {
            positionOf[variables[position]] = position;
        }

        Unit = unit;
        Linear = new double[variables.Length];
        foreach (Term term in row.Terms)
        {
            Linear[positionOf[term.Variable]] = term.Coefficient / unit;
        }

        Norm = new SquaredNorm(row, positionOf, unit);
        splitSquares = new(() => DiagonalSplit.Of(Norm)?.Select(square => (0.0, square)).ToArray());

        double allowance = Feasibility.Allowance(row, row.Upper);
        Upper = (row.Upper / unit) + (allowance / unit);
        HasDecimals = allowance > 0;
        ExactBelow = allowance == 0 ? LargestExactRoot / unit : 0;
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

    public static BinaryCone Of(Model model, ConeRow row) =>
        new(model, row, VariableOrder.HeaviestFirst(row), UnitOf(row));

    public override Diagram? Build(ReadOnlySpan<sbyte> domain, ExactBuilder builder) => builder.Build(this, domain);

    /// <summary>Writes what is left of the row under the fixings.</summary>
    /// <param name="domain">The fixings.</param>
    /// <param name="free">Receives the row.</param>
    /// <param name="keys">By variable, what to order the levels by, if not for a small diagram.</param>
    public void Restrict(ReadOnlySpan<sbyte> domain, FreeRow free, ReadOnlySpan<double> keys = default)
    {
        Span<double> ones = free.Start(this, domain);
        WriteSlackAndSize(domain, ones, free);

        Span<double> cross = free.RowScratch;
        free.Square = Norm.ValueAndCross(ones, cross);
        free.IsNorm = true;
        if (!keys.IsEmpty)
        {
            Span<double> byLevel = free.Linear.AsSpan(0, free.Depth);
            for (int level = 0; level < free.Depth; level++)
            {
                byLevel[level] = keys[Variables[free.Position[level]]];
            }

            byLevel.Sort(free.Position.AsSpan(0, free.Depth));
        }
        else if (!Norm.IsDiagonal)
        {
            VariableOrder.SortByInfluence(free, Linear, Norm, cross);
        }

        WriteLevels(cross, free);
        free.SquareError = free.Size < ExactBelow ? 0 : RoundingOf(free.Size * free.Size);
    }

    /// <summary>A bound on the rounding error in a sum of the row's products whose magnitudes add up to this.</summary>
    public double RoundingOf(double size) => (1e-15 * (Norm.Entries + Variables.Length + 8) * size) + 1e-300;

    /// <summary>The least power of two above every number of the row.</summary>
    private static double UnitOf(ConeRow row)
    {
        double largest = Math.Max(Math.Abs(row.Upper), Largest(row.Terms));
        foreach (NormEntry entry in row.Norm)
        {
            largest = Math.Max(largest, row.Scale * Math.Max(Math.Abs(entry.Offset), Largest(entry.Terms)));
        }

        return largest > 0 ? Math.ScaleB(1, Math.Min(Math.ILogB(largest) + 1, 1023)) : 1;
    }

    private static double Largest(Term[] terms)
    {
        double largest = 0;
        foreach (Term term in terms)
        {
            largest = Math.Max(largest, Math.Abs(term.Coefficient));
        }

        return largest;
    }

    /// <summary>The variables at 1 use up slack, and all but those at 0 add to the size.</summary>
    private void WriteSlackAndSize(ReadOnlySpan<sbyte> domain, ReadOnlySpan<double> ones, FreeRow free)
    {
        double slack = Upper, linearSize = Math.Abs(Upper), normSize = Norm.OffsetLength;
        for (int position = 0; position < Variables.Length; position++)
        {
            if (domain[Variables[position]] != 0)
            {
                slack -= ones[position] * Linear[position];
                linearSize += Math.Abs(Linear[position]);
                normSize += Norm.ColumnLength[position];
            }
        }

        free.Slack = slack;
        free.Size = linearSize + normSize;
    }

    /// <summary>Copies the numbers of the free variables, in the order of their levels.</summary>
    private void WriteLevels(ReadOnlySpan<double> cross, FreeRow free)
    {
        for (int level = 0; level < free.Depth; level++)
        {
            int position = free.Position[level];
            free.Linear[level] = Linear[position];
            free.Cross[level] = cross[position];
            for (int later = level; later < free.Depth; later++)
            {
                free.Gram[(level * free.Depth) + later] = Norm.Gram(position, free.Position[later]);
            }
        }
    }
}
