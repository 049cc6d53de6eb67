using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>What a node keeps of its <see cref="Box"/>. It never changes.</summary>
/// <param name="Fixings">The entry of each column.</param>
/// <param name="Ranges">The lower and the upper bound of each general integer in turn.</param>
internal readonly record struct SavedBox(sbyte[] Fixings, double[] Ranges);

/// <summary>
/// The bounds of the columns at a node. A binary has an entry of <see cref="Domain"/>, which is all that the diagrams
/// read. Any other column has a mark there, and its bounds beside it. Only integer columns are ever narrowed.
/// </summary>
internal sealed class Box
{
    public const sbyte Integer = 2, Continuous = 3;

    private readonly double[] lower = [], upper = [];

    /// <summary>
    /// The model's own bounds, and after its variables some continuous columns and free binaries more.
    /// </summary>
    public Box(Model model, (double Lower, double Upper)[]? moreContinuous = null, int moreBinaries = 0)
    {
        int count = model.Variables.Count;
        moreContinuous ??= [];
        Fixings = Domain.AllFree(count + moreContinuous.Length + moreBinaries);
        if (moreContinuous.Length > 0 || model.Variables.Any(variable => variable.Kind != VariableKind.Binary))
        {
            (lower, upper) = (new double[Fixings.Length], new double[Fixings.Length]);
        }

        for (int i = 0; i < moreContinuous.Length; i++)
        {
            Fixings[count + i] = Continuous;
            Set(count + i, moreContinuous[i].Lower, moreContinuous[i].Upper);
        }

        var integers = new List<int>();
        for (int j = 0; j < model.Variables.Count; j++)
        {
            Variable variable = model.Variables[j];
            if (variable.Kind == VariableKind.Binary)
            {
                Fixings[j] = Domain.Of(variable.Lower, variable.Upper);
                continue;
            }

            (lower[j], upper[j]) = (variable.Lower, variable.Upper);
            Fixings[j] = variable.IsIntegral ? Integer : Continuous;
            if (variable.IsIntegral)
            {
                integers.Add(j);
            }
        }

        Integers = [.. integers];
    }

    private Box(Box other)
    {
        (lower, upper) = ([.. other.lower], [.. other.upper]);
        Fixings = [.. other.Fixings];
        Integers = other.Integers;
    }

    public sbyte[] Fixings { get; }

    /// <summary>The general integer columns.</summary>
    public int[] Integers { get; }

    public int Length => Fixings.Length;

    /// <summary>The columns that have been narrowed since someone last cleared this list.</summary>
    public List<int> Narrowed { get; } = [];

    /// <summary>Whether some integer column has more than one value left.</summary>
    public bool HasChoice => Fixings.Contains(Domain.Free) || Array.Exists(Integers, j => lower[j] < upper[j]);

    public double Lower(int j) => Fixings[j] > 1 ? lower[j] : Fixings[j] == 1 ? 1 : 0;

    public double Upper(int j) => Fixings[j] > 1 ? upper[j] : Fixings[j] == 0 ? 0 : 1;

    /// <summary>The larger size of the two bounds.</summary>
    public double Magnitude(int j) => Fixings[j] > 1 ? Math.Max(-lower[j], upper[j]) : 1;

    public bool IsIntegral(int j) => Fixings[j] != Continuous;

    /// <summary>Whether the column is an integer with more than one value left.</summary>
    public bool IsOpen(int j) => Fixings[j] == Domain.Free || (Fixings[j] == Integer && lower[j] < upper[j]);

    public Box Copy() => new(this);

    public void Fix(int j, double value) => Set(j, value, value);

    /// <summary>Gives a column these bounds, which must not cross.</summary>
    public void Set(int j, double least, double most)
    {
        if (Fixings[j] > 1)
        {
            (lower[j], upper[j]) = (least, most);
        }
        else
        {
            Fixings[j] = Domain.Of(least, most);
        }
    }

    /// <summary>
    /// Cuts an integer column down to what it has in a range of whole numbers. False if that is nothing.
    /// </summary>
    public bool Narrow(int j, double least, double most)
    {
        (least, most) = (Math.Max(least, Lower(j)), Math.Min(most, Upper(j)));
        if (least <= most && (least > Lower(j) || most < Upper(j)))
        {
            Set(j, least, most);
            Narrowed.Add(j);
        }

        return least <= most;
    }

    /// <summary>Narrows the box to a part. False if they have no point in common.</summary>
    public bool Narrow(Part part) =>
        part.Fixings.All(fixing => Narrow(fixing.Variable, fixing.One ? 1 : 0, fixing.One ? 1 : 0))
        && part.Ranges.All(range => Narrow(range.Variable, range.Lower, range.Upper));

    /// <summary>Whether the point's integers among these columns lie in the box.</summary>
    public bool Holds(ReadOnlySpan<double> point, IEnumerable<int> columns)
    {
        foreach (int j in columns)
        {
            if (IsIntegral(j) && (point[j] < Lower(j) || point[j] > Upper(j)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What this box has over the model's own bounds, as a part with that bound.</summary>
    public Part ToPart(Model model, double? bound)
    {
        (List<Fixing> fixings, List<IntegerRange> ranges) = ([], []);
        foreach (Variable variable in model.Variables)
        {
            int j = variable.Index;
            if (Fixings[j] is 0 or 1 && variable.Lower < variable.Upper)
            {
                fixings.Add(new Fixing(j, Fixings[j] == 1));
            }
            else if (Fixings[j] == Integer && (lower[j] > variable.Lower || upper[j] < variable.Upper))
            {
                ranges.Add(new IntegerRange(j, lower[j], upper[j]));
            }
        }

        return new Part(fixings, bound) { Ranges = ranges };
    }

    public SavedBox Save()
    {
        double[] ranges = Integers.Length == 0 ? [] : new double[2 * Integers.Length];
        for (int i = 0; i < Integers.Length; i++)
        {
            (ranges[2 * i], ranges[(2 * i) + 1]) = (lower[Integers[i]], upper[Integers[i]]);
        }

        return new SavedBox([.. Fixings], ranges);
    }

    public void Load(SavedBox saved)
    {
        saved.Fixings.CopyTo(Fixings, 0);
        for (int i = 0; i < Integers.Length; i++)
        {
            Set(Integers[i], saved.Ranges[2 * i], saved.Ranges[(2 * i) + 1]);
        }
    }

    public void CopyFrom(Box other)
    {
        other.Fixings.CopyTo(Fixings, 0);
        foreach (int j in Integers)
        {
            Set(j, other.lower[j], other.upper[j]);
        }
    }
}
