using CutLift.Diagrams;

namespace CutLift.Cuts.Fast;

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
    /// Scales the largest coefficient to 1 and drops tiny ones, which over binaries only weakens the cut.
    /// </summary>
    public void Normalize()
    {
        double largest = 0;
        foreach (double coefficient in Coefficients)
        {
            largest = Math.Max(largest, Math.Abs(coefficient));
        }

        int before = count;
        (count, RightSide) = (0, largest > 0 ? RightSide / largest : Math.Sign(RightSide));
        for (int i = 0; i < before; i++)
        {
            double coefficient = coefficients[i] / largest;
            bool tiny = Math.Abs(coefficient) < 1e-6;
            RightSide -= tiny ? Math.Min(0, coefficient) : 0;
            Add(variables[i], tiny ? 0 : coefficient);
        }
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
