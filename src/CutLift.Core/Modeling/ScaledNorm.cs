namespace CutLift.Modeling;

/// <summary><c>Scale·‖Dx − h‖</c>, as a part of an expression, an objective or a row.</summary>
internal readonly record struct ScaledNorm(double Scale, NormEntry[] Entries)
{
    public ScaledNorm Times(double factor) => this with { Scale = factor * Scale };

    public double ValueAt(ReadOnlySpan<double> point)
    {
        double norm = 0;
        foreach (NormEntry entry in Entries)
        {
            norm = double.Hypot(norm, Term.Dot(entry.Terms, point) - entry.Offset);
        }

        return Scale * norm;
    }
}
