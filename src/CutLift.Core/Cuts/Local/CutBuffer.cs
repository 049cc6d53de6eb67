using CutLift.Diagrams;

namespace CutLift.Cuts.Local;

/// <summary>A sparse inequality <c>π·x ≤ RightSide</c> over the model's variables, rewritten for each cut.</summary>
internal sealed class CutBuffer
{
    private int[] variables = [];
    private double[] coefficients = [];
    private int count;

    public ReadOnlySpan<int> Variables => variables.AsSpan(0, count);

    public ReadOnlySpan<double> Coefficients => coefficients.AsSpan(0, count);

    public double RightSide { get; set; }

    /// <summary>Whether lifting changed a coefficient.</summary>
    public bool IsLifted { get; set; }

    /// <summary>The sum of the magnitudes of the coefficients and the right side.</summary>
    public double Size
    {
        get
        {
            double size = Math.Abs(RightSide);
            foreach (double coefficient in Coefficients)
            {
                size += Math.Abs(coefficient);
            }

            return size;
        }
    }

    public void Start(int mostTerms, double rightSide)
    {
        Buffers.Reserve(ref variables, mostTerms);
        Buffers.Reserve(ref coefficients, mostTerms);
        (count, RightSide, IsLifted) = (0, rightSide, false);
    }

    public void Add(int variable, double coefficient)
    {
        if (coefficient != 0)
        {
            (variables[count], coefficients[count]) = (variable, coefficient);
            count++;
        }
    }

    /// <summary>
    /// Scales the largest coefficient to 1, and drops tiny ones of binaries, which only weakens the cut.
    /// </summary>
    /// <param name="binaries">How many of the terms, from the first on, are known to be of binaries.</param>
    /// <param name="tiny">The share of the largest coefficient under which one is dropped.</param>
    public void Normalize(int binaries = int.MaxValue, double tiny = 1e-6)
    {
        double largest = Vectors.LargestSize(Coefficients);
        int before = count;
        count = 0;
        RightSide = largest > 0 ? RightSide / largest : Math.Sign(RightSide);
        for (int i = 0; i < before; i++)
        {
            double coefficient = coefficients[i] / largest;
            bool dropped = Math.Abs(coefficient) < tiny && i < binaries;
            RightSide -= dropped ? Math.Min(0, coefficient) : 0;
            Add(variables[i], dropped ? 0 : coefficient);
        }
    }

    /// <summary>Multiplies both sides by a positive number.</summary>
    public void Multiply(double factor)
    {
        RightSide *= factor;
        Vectors.Divide(coefficients.AsSpan(0, count), 1 / factor);
    }

    public double Violation(ReadOnlySpan<double> point)
    {
        double activity = 0;
        for (int i = 0; i < count; i++)
        {
            activity += coefficients[i] * point[variables[i]];
        }

        return activity - RightSide;
    }
}
