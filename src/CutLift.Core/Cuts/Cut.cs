using System.Globalization;
using System.Text;

namespace CutLift.Cuts;

/// <summary>The inequality <c>Σ Coefficients[i]·x[Variables[i]] ≤ RightSide</c>.</summary>
public sealed class Cut
{
    /// <summary>Copies an inequality. Terms whose coefficient is zero are left out.</summary>
    /// <param name="variables">The indices of the variables, each once.</param>
    /// <param name="coefficients">A coefficient for each of them.</param>
    /// <param name="rightSide">What their sum may not exceed.</param>
    public Cut(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double rightSide)
    {
        if (variables.Length != coefficients.Length)
        {
            throw new ArgumentException("A cut needs one coefficient for each variable.", nameof(coefficients));
        }

        RightSide = double.IsFinite(rightSide)
            ? rightSide + 0.0
            : throw new ArgumentException("A cut's right side must be a finite number.", nameof(rightSide));
        int terms = coefficients.Length - coefficients.Count(0.0);
        Indices = new int[terms];
        Values = new double[terms];
        for (int i = 0; i < variables.Length; i++)
        {
            if (!double.IsFinite(coefficients[i]))
            {
                throw new ArgumentException("A cut's coefficients must be finite numbers.", nameof(coefficients));
            }

            if (coefficients[i] != 0)
            {
                terms--;
                Indices[terms] = variables[i];
                Values[terms] = coefficients[i];
            }
        }

        Array.Sort(Indices, Values);
        for (int i = 0; i < Indices.Length; i++)
        {
            if (Indices[i] < 0 || (i > 0 && Indices[i] == Indices[i - 1]))
            {
                throw new ArgumentException($"Variable {Indices[i]} is negative or listed twice.", nameof(variables));
            }
        }
    }

    /// <summary>The indices of the variables, in rising order.</summary>
    public IReadOnlyList<int> Variables => Indices;

    /// <summary>The coefficient of each of <see cref="Variables"/>; none is zero.</summary>
    public IReadOnlyList<double> Coefficients => Values;

    /// <summary>What the left side may not exceed.</summary>
    public double RightSide { get; }

    internal int[] Indices { get; }

    internal double[] Values { get; }

    /// <summary>
    /// The left side less the right side at a point, which is indexed by variable; positive if cut off.
    /// </summary>
    public double Violation(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int i = 0; i < Indices.Length; i++)
        {
            sum += Values[i] * point[Indices[i]];
        }

        return sum - RightSide;
    }

    /// <summary>The inequality as text, such as <c>2 x[0] - x[3] &lt;= 1</c>.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(Indices.Length == 0 ? "0" : "");
        for (int i = 0; i < Indices.Length; i++)
        {
            text.Append(Values[i] < 0 ? (i == 0 ? "-" : " - ") : (i == 0 ? "" : " + "));
            if (Math.Abs(Values[i]) != 1)
            {
                text.Append(CultureInfo.InvariantCulture, $"{Math.Abs(Values[i])} ");
            }

            text.Append(CultureInfo.InvariantCulture, $"x[{Indices[i]}]");
        }

        return text.Append(CultureInfo.InvariantCulture, $" <= {RightSide}").ToString();
    }
}
