using System.Runtime.CompilerServices;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;
using Use = CutLift.Solving.Heuristics.RowValues.Use;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// A point and its energy, which flips of binaries should lower: minus the profit, plus what the rows' reliefs cost,
/// plus each row's weight times its violation. Other columns are held where they started.
/// </summary>
internal sealed class Landscape
{
    private readonly Incumbent incumbent;
    private readonly RowValues values;
    private readonly Use[] uses;
    private readonly int[] starts;
    private readonly RowState[] rows;
    private readonly double[] gains; // of setting each binary, given the others
    private readonly List<(int Other, double Profit)>?[] partners;

    public Landscape(Model model, Incumbent incumbent)
    {
        this.incumbent = incumbent;
        (Point, gains) = (new double[model.Variables.Count], new double[model.Variables.Count]);
        Completion = new Completion(model, incumbent, withIntegers: true);
        values = new RowValues(model, Point);
        (uses, starts) = (values.Uses, values.Starts);
        sbyte[] fixings = new Box(model).Fixings;
        Movable = [.. Enumerable.Range(0, Point.Length).Where(j => fixings[j] == Domain.Free)];
        Movers = new RowMovers(model.Rows.Count, uses, use => fixings[use.Variable] == Domain.Free, Point);
        partners = new List<(int, double)>[Point.Length];
        foreach ((int first, int second, double profit) in incumbent.Products)
        {
            (partners[first] ??= []).Add((second, profit));
            (partners[second] ??= []).Add((first, profit));
        }

        rows = [.. model.Rows.Select(StateOf)];
        GainScale = Movable.Select(GainAtMost).Append(0).Max() is > 0 and double most ? most : 1;
        for (int row = 0; row < rows.Length; row++)
        {
            double effect = Movers.MeanEffect(row);
            rows[row].UsualWeight = (rows[row].IsRigid ? 4 : 0.3) * GainScale / (effect > 0 ? effect : 1);
        }
    }

    public double[] Point { get; }

    public Completion Completion { get; }

    /// <summary>The binaries that the model leaves free.</summary>
    public int[] Movable { get; }

    public RowMovers Movers { get; }

    /// <summary>About the most that one flip gains or loses.</summary>
    public double GainScale { get; }

    /// <summary>The point's profit once its reliefs are bought.</summary>
    public double Profit { get; private set; }

    public int ViolatedRows { get; private set; }

    public int RowCount => rows.Length;

    /// <summary>The work so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>Whether a row has so little give, like an equality or <c>x ≤ y</c>, that a move must mend it.</summary>
    public bool IsRigid(int row) => rows[row].IsRigid;

    public bool IsViolated(int row) => rows[row].Violation > 0;

    /// <summary>Whether a row is violated or pays for a relief.</summary>
    public bool IsStrained(int row) => rows[row].Violation > 0 || rows[row].Cost > 0;

    public bool IsTooHigh(int row) => values[row] > rows[row].Upper;

    /// <summary>Starts from the values in <see cref="Point"/>, with each row at its usual weight.</summary>
    public void Reset()
    {
        Completion.Rest(Point);
        values.Reset();
        Movers.Reset();
        Profit = incumbent.ProfitOf(Point);
        ViolatedRows = 0;
        for (int j = 0; j < gains.Length; j++)
        {
            gains[j] = incumbent.Profits[j]
                + (partners[j]?.Sum(pair => pair.Other == j ? pair.Profit / 2 : pair.Profit * Point[pair.Other]) ?? 0);
        }

        for (int row = 0; row < rows.Length; row++)
        {
            (rows[row].Cost, rows[row].Violation) = (0, 0);
            rows[row].Weight = rows[row].UsualWeight;
            Settle(ref rows[row], values[row]);
        }

        Work += 40L * (uses.Length + Point.Length);
    }

    /// <summary>Multiplies the weights of the rigid rows and of the others.</summary>
    public void ScaleWeights(double rigid, double others)
    {
        foreach (ref RowState row in rows.AsSpan())
        {
            row.Weight *= row.IsRigid ? rigid : others;
        }
    }

    /// <summary>A row's weight rises while it is violated, and all fall while none is.</summary>
    public void AdaptWeights(double rise, double fall)
    {
        foreach (ref RowState row in rows.AsSpan())
        {
            row.Weight = row.Violation > 0 ? Math.Min(row.Weight * rise, 1e4 * row.UsualWeight)
                : ViolatedRows == 0 && !row.IsRigid ? Math.Max(row.Weight / fall, 1e-3 * row.UsualWeight)
                : row.Weight;
        }

        Work += 2L * rows.Length;
    }

    /// <summary>What flipping a binary would add to the energy.</summary>
    public double Delta(int variable)
    {
        double step = 1 - (2 * Point[variable]), delta = -step * gains[variable];
        for (int k = starts[variable]; k < starts[variable + 1]; k++)
        {
            ref RowState row = ref rows[uses[k].Row];
            (double cost, double violation) = row.Judge(values.After(uses[k], step));
            delta += cost - row.Cost + (row.Weight * (violation - row.Violation));
            Work += 10 + uses[k].EndLink - uses[k].FirstLink;
        }

        Work += 10;
        return delta;
    }

    /// <summary>Flips a binary, gives what that added to the energy, and lists the rows that it made worse.</summary>
    public double Flip(int variable, List<int>? hurt)
    {
        double step = 1 - (2 * Point[variable]), delta = -step * gains[variable];
        Profit -= delta;
        Point[variable] += step;
        for (int k = starts[variable]; k < starts[variable + 1]; k++)
        {
            double change = Settle(ref rows[uses[k].Row], values.Move(uses[k], step));
            Movers.Flip(k);
            delta += change;
            if (change > 0)
            {
                hurt?.Add(uses[k].Row);
            }

            Work += 18 + (2 * (uses[k].EndLink - uses[k].FirstLink));
        }

        if (partners[variable] is { } pairs)
        {
            foreach ((int other, double profit) in pairs)
            {
                gains[other] += other == variable ? 0 : step * profit;
            }

            Work += 2 * pairs.Count;
        }

        Work += 10;
        return delta;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Settle(ref RowState row, double value)
    {
        (double cost, double violation) = row.Judge(value);
        double change = cost - row.Cost + (row.Weight * (violation - row.Violation));
        Profit -= cost - row.Cost;
        ViolatedRows += (violation > 0 ? 1 : 0) - (row.Violation > 0 ? 1 : 0);
        (row.Cost, row.Violation) = (cost, violation);
        return change;
    }

    private RowState StateOf(Row row)
    {
        (Relief[] above, Relief[] below) = Completion.ReliefsOf(row);
        (double lower, double upper) = row.Range;
        return new RowState
        {
            Lower = lower,
            Upper = upper,
            Noise = 1e-13 * RowNumbers.Of(row).Size,
            Above = above,
            Below = below,
            IsRigid = above.Length + below.Length == 0
                && row is LinearRow linear && (lower == upper || LinearHandler.IsOwnHull(linear)),
        };
    }

    private double GainAtMost(int variable)
    {
        double gain = Math.Abs(incumbent.Profits[variable]);
        gain += partners[variable]?.Max(pair => Math.Abs(pair.Profit)) ?? 0;
        for (int k = starts[variable]; k < starts[variable + 1]; k++)
        {
            gain += rows[uses[k].Row].Above is [Relief first, ..]
                ? Math.Abs(uses[k].Effect) * first.Price / first.Room
                : 0;
        }

        return gain;
    }

    private struct RowState
    {
        public double Lower, Upper, Noise, Weight, UsualWeight, Cost, Violation;
        public Relief[] Above, Below;
        public bool IsRigid;

        /// <summary>What the reliefs cost at this left side, and the violation that they leave.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly (double Cost, double Violation) Judge(double value)
        {
            double excess = double.MaxNative(value - Upper, Lower - value);
            Relief[] reliefs = value > Upper ? Above : Below;
            return excess <= Noise ? (0, 0) : reliefs.Length == 0 ? (0, excess) : Relief.Buy(reliefs, excess);
        }
    }
}
