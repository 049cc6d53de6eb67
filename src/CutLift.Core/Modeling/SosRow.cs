namespace CutLift.Modeling;

/// <summary>A special ordered set: all members are 0 outside some window of <see cref="Width"/> neighbours.</summary>
internal sealed class SosRow(string? name, int width, int[] members) : Row(name)
{
    /// <summary>The set's type, 1 or 2.</summary>
    public int Width { get; } = width;

    /// <summary>Distinct variables, in the set's order.</summary>
    public int[] Members { get; } = members;

    /// <summary>The window outside which the largest member is smallest, and the size of that member.</summary>
    public (int Start, double Outside) BestWindow(ReadOnlySpan<double> point)
    {
        double[] largestFrom = new double[Members.Length + Width + 1];
        for (int k = Members.Length - 1; k >= 0; k--)
        {
            largestFrom[k] = Math.Max(largestFrom[k + 1], Math.Abs(point[Members[k]]));
        }

        (int Start, double Outside) best = (0, largestFrom[Width]);
        double largestBefore = 0;
        for (int start = 1; start + Width <= Members.Length; start++)
        {
            largestBefore = Math.Max(largestBefore, Math.Abs(point[Members[start - 1]]));
            double outside = Math.Max(largestBefore, largestFrom[start + Width]);
            best = outside < best.Outside ? (start, outside) : best;
        }

        return best;
    }

    internal override int[] Support() => SortedOnce(Members);

    internal override Row Renumber(Func<int, int> indexOf) => new SosRow(Name, Width, [.. Members.Select(indexOf)]);
}
