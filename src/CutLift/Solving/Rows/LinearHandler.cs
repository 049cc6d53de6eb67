using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// A linear row over columns of any kind. The LP holds it, and its least and most activity narrow integers.
/// </summary>
internal sealed class LinearHandler : RowHandler
{
    private readonly LinearRow row;

    // The sides, with what the rule allows.
    private readonly double lower, upper;

    private LinearHandler(Model model, LinearRow row)
        : base(model, row, row.Support())
    {
        this.row = row;
        (lower, upper) = LinearProgram.SidesOf(model, row, row.Lower, row.Upper);
    }

    /// <summary>The cones of any other row over binaries come from its diagram handlers.</summary>
    public override IEnumerable<BinaryCone> Cones =>
        IsOwnHull(row) && BinaryRow.IsBinary(Model, row) ? BinaryRow.Of(Model, row).Cast<BinaryCone>() : [];

    public static bool Takes(Model model, Row row) => row is LinearRow;

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools) =>
        [new LinearHandler(model, (LinearRow)row)];

    /// <summary>
    /// A sum of binaries and their negatives between whole bounds has only 0-1 vertices: no cut exists.
    /// </summary>
    public static bool IsOwnHull(LinearRow row) =>
        Array.TrueForAll(row.Terms, term => Math.Abs(term.Coefficient) == 1
            || (double.IsInteger(term.Coefficient) && row.Model!.Variables[term.Variable].IsFixed))
        && row.Lower == Math.Floor(row.Lower)
        && row.Upper == Math.Floor(row.Upper);

    public override void Relax(LinearProgram program) => program.Add(row.Terms, lower, upper);

    public override bool Propagate(Box box)
    {
        double least = 0, most = 0, size = 0, widest = 0;
        foreach ((int variable, double coefficient) in row.Terms)
        {
            double atLower = coefficient * box.Lower(variable), atUpper = coefficient * box.Upper(variable);
            least += double.MinNative(atLower, atUpper);
            most += double.MaxNative(atLower, atUpper);
            size += Math.Abs(atLower) + Math.Abs(atUpper);
            widest = double.MaxNative(widest, Math.Abs(atUpper - atLower));
        }

        double rounding = 1e-12 * size, roomAbove = upper - least + rounding, roomBelow = most - lower + rounding;
        if (!(roomAbove < widest || roomBelow < widest))
        {
            return true;
        }

        return roomAbove >= 0 && roomBelow >= 0 && Narrow(box, roomAbove, roomBelow);
    }

    public override bool Separate(
        Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut) =>
        Tangents.Write(Model, row, box, point, cut);

    public override void Weigh(ReadOnlySpan<double> point, Span<double> effects)
    {
        for (int i = 0; i < row.Terms.Length; i++)
        {
            effects[i] = Math.Abs(row.Terms[i].Coefficient);
        }
    }

    public override RowHandler Fork(RowTools tools) => this;

    /// <summary>
    /// No integer may move further from its end of the least or the most activity than there is room.
    /// </summary>
    private bool Narrow(Box box, double roomAbove, double roomBelow)
    {
        foreach ((int variable, double coefficient) in row.Terms)
        {
            if (box.IsOpen(variable))
            {
                double rise = Math.Floor((coefficient > 0 ? roomAbove : roomBelow) / Math.Abs(coefficient));
                double fall = Math.Floor((coefficient > 0 ? roomBelow : roomAbove) / Math.Abs(coefficient));
                if (!box.Narrow(variable, box.Upper(variable) - fall, box.Lower(variable) + rise))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
