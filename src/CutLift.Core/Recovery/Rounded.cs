namespace CutLift.Recovery;

/// <summary>
/// A number with a bound on how far rounding, in the file or here, has moved it. Whole numbers are exact, and stay so
/// for as long as the arithmetic on them is.
/// </summary>
internal readonly record struct Rounded(double Value, double Error)
{
    /// <summary>Half the relative spacing of doubles.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>Files often give only 15 digits, which is this many times coarser than a double.</summary>
    private const double FileCoarseness = 48;

    /// <summary>Whether this is nothing, or only what cancellation left over.</summary>
    public bool IsZero => Math.Abs(Value) <= FileCoarseness * Error;

    public bool IsWhole => (this with { Value = Value - Math.Round(Value) }).IsZero;

    /// <summary>The most that the true number can be in absolute value.</summary>
    public double Size => Math.Abs(Value) + Error;

    /// <summary>The whole number that was meant, if there is one.</summary>
    public Rounded Snapped =>
        IsWhole ? new(Math.Round(Value) + 0.0, Error + Math.Abs(Value - Math.Round(Value))) : this;

    public static implicit operator Rounded(double number) =>
        new(number, double.IsInteger(number) && Math.Abs(number) * Unit <= 1 ? 0 : Unit * Math.Abs(number));

    public static Rounded operator -(Rounded a) => a with { Value = 0 - a.Value };

    public static Rounded operator -(Rounded a, Rounded b) => a + -b;

    public static Rounded operator +(Rounded a, Rounded b)
    {
        // Knuth's two-sum gives the exact error of the addition.
        double sum = a.Value + b.Value, fromB = sum - a.Value;
        return new(sum, a.Error + b.Error + Math.Abs(a.Value - (sum - fromB) + (b.Value - fromB)));
    }

    public static Rounded operator *(Rounded a, Rounded b)
    {
        double product = a.Value * b.Value, lost = Math.FusedMultiplyAdd(a.Value, b.Value, -product);
        return new(product, (a.Error * b.Size) + (b.Error * Math.Abs(a.Value)) + Math.Abs(lost));
    }

    public static Rounded operator /(Rounded a, Rounded b)
    {
        double quotient = a.Value / b.Value, lost = Math.FusedMultiplyAdd(quotient, b.Value, -a.Value);
        return new(quotient, (a.Error + (b.Error * Math.Abs(quotient)) + Math.Abs(lost)) / Math.Abs(b.Value));
    }

    /// <summary>The square root of a positive number.</summary>
    public Rounded Root()
    {
        double root = Math.Sqrt(Value);
        return new(root, (Error + Math.Abs(Math.FusedMultiplyAdd(root, root, -Value))) / root);
    }
}
