using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// OPB has only whole costs, to be minimised. So SCIP says in two comments that the true objective is
/// <c>scale·(written objective + offset)</c>, and a negative scale stands for maximising.
/// </summary>
internal sealed class OpbScaling(TextSource source)
{
    private double scale = 1, offset;

    public void Read(ReadOnlySpan<byte> comment)
    {
        if (!Words.Is(Words.Take(ref comment), "Obj.") || comment.IndexOf((byte)':') is not (>= 0 and int colon))
        {
            return;
        }

        ReadOnlySpan<byte> key = Words.Trim(comment[..colon]), value = Words.Trim(comment[(colon + 1)..]);
        if (Words.Is(key, "offset"))
        {
            offset = source.Number(value);
        }
        else if (Words.Is(key, "scale"))
        {
            scale = source.Number(value) is not 0 and double given
                ? given
                : throw source.Error("the objective's scale is 0");
        }
    }

    public Objective Undo(Objective written) => new(
        (written.Sense == ObjectiveSense.Minimize) == (scale > 0) ? ObjectiveSense.Minimize : ObjectiveSense.Maximize,
        written.Terms.Select(term => term with { Coefficient = Scaled(term.Coefficient) }),
        Scaled(written.Constant + offset) + 0.0,
        written.Products.Select(product => product with { Coefficient = Scaled(product.Coefficient) }));

    /// <summary>3 / 10 is the double nearest to 0.3, which 3 · 0.1 is not.</summary>
    private double Scaled(double value) =>
        Math.Round(1 / scale) is var divisor && 1 / divisor == scale ? value / divisor : value * scale;
}
