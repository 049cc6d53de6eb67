using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>A row of an MPS file while its sections are read.</summary>
internal sealed class MpsRow(char type)
{
    public char Type { get; } = type;

    public List<Term> Terms { get; } = [];

    public List<MpsQuadratic>? Matrices { get; set; }

    public double? Side { get; set; }

    public double? Range { get; set; }

    /// <summary>Where the row must hold, if INDICATORS names it, and the line that does.</summary>
    public (Literal Condition, long Line)? Indicator { get; set; }

    public List<Product>? Products() => Matrices?.SelectMany(matrix => matrix.Products()).ToList();

    /// <summary>
    /// A range reaches |R| from the side into the open; from an equality it goes the way of its sign.
    /// </summary>
    public (double Lower, double Upper) Sides()
    {
        double side = Side ?? 0, reach = Math.Abs(Range ?? (Type == 'E' ? 0 : double.PositiveInfinity));
        return Type == 'L' || (Type == 'E' && Range < 0)
            ? (double.IsInfinity(reach) ? -reach : side - reach, side)
            : (side, double.IsInfinity(reach) ? reach : side + reach);
    }
}
