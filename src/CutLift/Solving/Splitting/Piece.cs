using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>A part in SCIP's hands. Its own search closes it, or those of its halves, whichever ends first.</summary>
internal sealed class Piece(Part part, double proved, Piece? parent = null)
{
    public Part Part => part;

    /// <summary>The bound from the piece's own search, as a <see cref="Merit"/>.</summary>
    public double Proved { get; set; } = proved;

    /// <summary>Null until it has been halved; empty if it cannot be.</summary>
    public Piece[]? Halves { get; set; }

    /// <summary>Its own search, once that has begun.</summary>
    public PieceSearch? Search { get; set; }

    /// <summary>The tightest bound from any search: its own, its halves' or those of the pieces around it.</summary>
    public double Bound => Math.Min(FromWithin, parent?.Bound ?? double.PositiveInfinity);

    /// <summary>The smallest pieces that it has been cut into, or itself.</summary>
    public IEnumerable<Piece> Leaves => Halves is [_, ..] ? Halves.SelectMany(half => half.Leaves) : [this];

    private double FromWithin => Halves is [_, ..] ? Math.Min(Proved, Halves.Max(half => half.FromWithin)) : Proved;
}
