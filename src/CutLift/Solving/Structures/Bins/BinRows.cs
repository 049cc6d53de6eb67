using CutLift.Modeling;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// A linear row over one bin's variables: <c>Σ terms ≤ room</c>, with one room if open and one if not.
/// </summary>
internal sealed record LocalRow(Term[] Terms, double OpenRoom, double ClosedRoom);

/// <summary>A bin's rows and special columns as the model has them; −1 stands for none.</summary>
internal sealed class BinRows(ConeRow cone, int[] slots)
{
    public ConeRow Cone => cone;

    /// <summary>The variables that put an item in the bin.</summary>
    public int[] Slots { get; set; } = slots;

    public int Opener { get; set; } = -1;

    public int Head { get; set; } = -1;

    public List<LocalRow> Local { get; } = [];
}
