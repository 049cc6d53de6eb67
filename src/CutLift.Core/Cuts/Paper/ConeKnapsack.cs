using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Cuts.Paper;

/// <summary>
/// A SOC-K row, <c>a·x + √(Constant + c·x) ≤ b</c> over binary items with <c>a, c ≥ 0</c>, where c is <c>Ω²d²</c>.
/// Adding an item never helps, so a set that is too heavy, a cover, cannot be chosen whole.
/// </summary>
internal sealed class ConeKnapsack
{
    private readonly ConeRow row;

    private ConeKnapsack(ConeRow row)
    {
        this.row = row;
        Variables = row.Support();
        Means = new double[Variables.Length];
        Variances = new double[Variables.Length];
        foreach ((int variable, double coefficient) in row.Terms)
        {
            Means[Array.BinarySearch(Variables, variable)] = coefficient;
        }

        foreach (NormEntry entry in row.Norm)
        {
            if (entry.Terms is [(int variable, double coefficient)])
            {
                Variances[Array.BinarySearch(Variables, variable)] += Math.Pow(row.Scale * coefficient, 2);
            }

            Constant += Math.Pow(row.Scale * entry.Offset, 2);
        }

        Capacity = row.Upper + Feasibility.Allowance(row, row.Upper);
        Size = Math.Abs(row.Upper) + Means.Sum() + Math.Sqrt(Constant + Variances.Sum());
    }

    /// <summary>The variable of each item.</summary>
    public int[] Variables { get; }

    public double[] Means { get; }

    public double[] Variances { get; }

    public double Constant { get; }

    /// <summary>The right side with the violation that is allowed.</summary>
    public double Capacity { get; }

    /// <summary>The size of the row's numbers together, against which rounding is measured.</summary>
    public double Size { get; }

    public static bool Fits(Row row) =>
        row is ConeRow cone
        && cone.Terms.All(term => term.Coefficient >= 0)
        && cone.Norm.All(entry => entry.Terms.Length == 0 || (entry.Terms.Length == 1 && entry.Offset == 0))
        && row.FirstNonBinary() is null;

    public static ConeKnapsack Of(Row row)
    {
        ArgumentNullException.ThrowIfNull(row);
        row.RequireBinary();
        return Fits(row)
            ? new ConeKnapsack((ConeRow)row)
            : throw new ArgumentException(
                $"Row '{row.Name}' is no SOC-K row: covers need a cone with a diagonal matrix, no offsets and no "
                + "negative coefficient.",
                nameof(row));
    }

    /// <summary>Whether items with these totals are too heavy, as far as floating point can tell.</summary>
    public bool Overflows(double mean, double variance) => mean + Math.Sqrt(Constant + variance) > Capacity;

    /// <summary>Whether the items are too heavy by the feasibility rule itself.</summary>
    public bool IsCover(ReadOnlySpan<int> items)
    {
        double[] point = new double[Variables.Length == 0 ? 0 : Variables[^1] + 1];
        foreach (int item in items)
        {
            point[Variables[item]] = 1;
        }

        return Feasibility.Violation(row.Model!, row, point) > 0;
    }
}
