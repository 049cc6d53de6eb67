namespace CutLift.Formats;

/// <summary>What an <see cref="Atom"/> makes of its arguments.</summary>
internal enum AtomKind
{
    /// <summary>The one argument itself, held together as a factor of a product.</summary>
    Group,

    Root,

    /// <summary>The largest argument. It serves for the least, and for an absolute value, too.</summary>
    Max,

    Reciprocal,
}

/// <summary>A part of a formula that is no polynomial, or is not to be multiplied out.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Arguments">Tidy formulas, in variables and earlier atoms.</param>
/// <param name="Range">Holds all its values, within the variables' bounds.</param>
/// <param name="Depth">How deep the atoms nest, this one included.</param>
internal sealed record Atom(AtomKind Kind, Formula[] Arguments, Bounds Range, int Depth)
{
    public Formula Argument => Arguments[0];

    /// <summary>The root of a negative number counts as 0; a row of its own rules such points out.</summary>
    public double ValueAt(double[] point, double[] atoms) => Kind switch
    {
        AtomKind.Group => Argument.ValueAt(point, atoms),
        AtomKind.Root => Math.Sqrt(Math.Max(0, Argument.ValueAt(point, atoms))),
        AtomKind.Max => Arguments.Max(argument => argument.ValueAt(point, atoms)),
        _ => 1 / Argument.ValueAt(point, atoms),
    };
}
