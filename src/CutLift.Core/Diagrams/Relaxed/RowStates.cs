using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CutLift.Modeling;

namespace CutLift.Diagrams.Relaxed;

/// <summary>What is known of all the paths through an arc.</summary>
internal enum Verdict : byte
{
    Undecided,
    Feasible,
    Infeasible,
}

/// <summary>
/// A row as a recursion on sums, such as the paper's RSOC. A state has an interval for each sum; the first is the
/// linear term. Once the last variable of a later sum is decided, the sum is folded into the first ones and dropped.
/// </summary>
internal abstract class RowStates
{
    private readonly double lower, upper, lowerAllowance, upperAllowance;

    protected RowStates(Row row, int[] variables, double lower, double upper)
    {
        Row = row;
        Variables = variables;
        this.lower = lower;
        this.upper = upper;
        lowerAllowance = double.IsFinite(lower) ? Feasibility.Allowance(row, lower) : 0;
        upperAllowance = double.IsFinite(upper) ? Feasibility.Allowance(row, upper) : 0;
        Sizes = new int[variables.Length + 1];
        Steps = new Interval[2 * variables.Length][];
    }

    public Row Row { get; }

    /// <summary>The variable of each layer.</summary>
    public int[] Variables { get; }

    /// <summary>The number of sums in the state of a node of each layer. It never rises.</summary>
    public int[] Sizes { get; }

    /// <summary>The top-down state of the root.</summary>
    public Interval[] Start { get; protected init; } = [];

    /// <summary>
    /// For both ends of each sum, roughly what a unit of it does to the left side. It guides splitting.
    /// </summary>
    public Vector128<double>[] Weights { get; protected init; } = [];

    /// <summary>At <c>2·layer + value</c>, what such an arc adds to each sum.</summary>
    protected Interval[][] Steps { get; }

    /// <summary>
    /// A bound on the rounding errors in <see cref="Range"/> and in <see cref="Feasibility"/> together.
    /// </summary>
    protected double Margin { get; init; }

    public static RowStates Of(Row row, CancellationToken cancellationToken) => row switch
    {
        ConeRow cone => new ConeStates(cone, cancellationToken),
        LinearRow linear => new PolynomialStates(row, linear.Terms, [], linear.Lower, linear.Upper),
        QuadraticRow square => new PolynomialStates(row, square.Terms, square.Products, square.Lower, square.Upper),
        _ => throw new ArgumentException($"Row '{row.Name}' is not a sum.", nameof(row)),
    };

    /// <summary>
    /// The greatest width up to this one at which the builder needs no more than about so many bytes.
    /// </summary>
    public int WidthWithin(int width, long bytes)
    {
        long perNode = (Sizes.Sum(size => size + 3L) + (4L * Sizes[0])) * Unsafe.SizeOf<Interval>();
        return (int)Math.Clamp(bytes / perNode, 1, width);
    }

    /// <summary>The top-down state after an arc. It needs room for a state of the arc's own layer.</summary>
    public void Descend(int layer, int value, ReadOnlySpan<Interval> source, Span<Interval> after)
    {
        Interval[] step = Steps[(2 * layer) + value];
        for (int k = 0; k < step.Length; k++)
        {
            after[k] = source[k] + step[k];
        }

        for (int k = Sizes[layer + 1]; k < step.Length; k++)
        {
            Fold(after, k, value);
        }
    }

    /// <summary>Widens the bottom-up state of an arc's source to cover the paths that start with the arc.</summary>
    public void Ascend(int layer, int value, ReadOnlySpan<Interval> target, Span<Interval> source)
    {
        Interval[] step = Steps[(2 * layer) + value];
        for (int k = 0; k < step.Length; k++)
        {
            source[k] = source[k].Union(k < target.Length ? target[k] + step[k] : step[k]);
        }
    }

    /// <summary>Bounds on the row's left side over the paths that join a top-down to a bottom-up state.</summary>
    public abstract Interval Range(ReadOnlySpan<Interval> down, ReadOnlySpan<Interval> up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict Judge(Interval range)
    {
        if (range.Low - upper > upperAllowance + Margin || lower - range.High > lowerAllowance + Margin)
        {
            return Verdict.Infeasible;
        }

        return range.High - upper <= upperAllowance - Margin && lower - range.Low <= lowerAllowance - Margin
            ? Verdict.Feasible
            : Verdict.Undecided;
    }

    /// <summary>The variables by falling weight.</summary>
    protected static int[] HeaviestFirst(Dictionary<int, double> weights) =>
        [.. weights.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).Select(pair => pair.Key)];

    /// <summary>
    /// The margin for so many operations on numbers whose magnitudes sum to a size. Where a square could overflow it
    /// is not a number, so that the intervals decide nothing.
    /// </summary>
    protected static double RoundingMargin(int operations, double size) =>
        size < 1e150 ? 8e-16 * (operations + 8) * size : double.NaN;

    /// <summary>Folds a sum that the arc of this value has completed into the first sums.</summary>
    protected abstract void Fold(Span<Interval> state, int sum, int value);

    /// <summary>Sets the sizes and makes the steps, all zero, from the falling last layers of the later sums.</summary>
    protected void Allocate(int lasting, int[] lastLayers)
    {
        for (int layer = 0, open = lastLayers.Length; layer < Sizes.Length; layer++)
        {
            while (open > 0 && lastLayers[open - 1] < layer)
            {
                open--;
            }

            Sizes[layer] = lasting + open;
        }

        for (int arc = 0; arc < Steps.Length; arc++)
        {
            Steps[arc] = new Interval[Sizes[arc / 2]];
        }
    }

    protected Dictionary<int, int> LayerOfVariable() => Variables.Index().ToDictionary(x => x.Item, x => x.Index);
}
