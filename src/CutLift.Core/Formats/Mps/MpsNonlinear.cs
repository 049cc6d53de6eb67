using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>The entries of one quadratic section, which stand for <c>factor·xᵀQx</c>.</summary>
internal sealed class MpsQuadratic(double factor, bool oneTriangle)
{
    public List<Product> Entries { get; } = [];

    /// <summary>A section that should list one triangle but mirrors every entry has listed the whole matrix.</summary>
    public IEnumerable<Product> Products()
    {
        double offDiagonal = oneTriangle && !IsMirrored() ? 2 * factor : factor;
        return Entries.Select(q =>
            q with { Coefficient = (q.First == q.Second ? factor : offDiagonal) * q.Coefficient });
    }

    private bool IsMirrored() => Product.Collect(Entries.Where(q => q.First < q.Second))
        .SequenceEqual(Product.Collect(Entries.Where(q => q.First > q.Second)));
}

/// <summary>Reads the quadratic sections and the cones of an MPS file.</summary>
internal sealed class MpsNonlinear(TextSource source, MpsFields fields, ModelDraft draft, MpsMatrix matrix)
{
    private readonly List<(string Name, bool Rotated, List<Affine> Members, long Line)> cones = [];

    /// <summary>QCMATRIX is <c>xᵀQx</c> and the others half of that; QUADOBJ and QSECTION list one triangle.</summary>
    public Action StartMatrix(string keyword, ReadOnlySpan<byte> rowName)
    {
        MpsRow row = keyword == "QCMATRIX" || (keyword == "QSECTION" && !rowName.IsEmpty)
            ? matrix.FindRow(rowName)
            : matrix.ObjectiveRow;
        var quadratic = new MpsQuadratic(keyword == "QCMATRIX" ? 1 : 0.5, keyword is "QUADOBJ" or "QSECTION");
        (row.Matrices ??= []).Add(quadratic);
        draft.CountNonZero();
        return () =>
        {
            if (fields.Count is not (3 or 5))
            {
                throw fields.Expected("two columns and a number");
            }

            quadratic.Entries.AddRange(fields.Count == 3 ? [Entry(1)] : [Entry(1), Entry(3)]);
        };
    }

    /// <summary>The heading is <c>CSECTION name [parameter] type</c>; each line names one member.</summary>
    public Action StartCone()
    {
        bool rotated = Words.Decode(fields[fields.Count - 1]).ToUpperInvariant() switch
        {
            "QUAD" when fields.Count > 2 => false,
            "RQUAD" when fields.Count > 2 => true,
            "PEXP" or "DEXP" => throw source.Unsupported("exponential cones"),
            "PPOW" or "DPOW" => throw source.Unsupported("power cones"),
            "ZERO" => throw source.Unsupported("cones of type ZERO"),
            _ => throw fields.Expected("CSECTION, a name, and QUAD or RQUAD"),
        };
        List<Affine> members = [];
        InputLimits.Require(source, cones.Count + 1, InputLimits.Rows, "rows");
        cones.Add((Words.Decode(fields[1]), rotated, members, source.LineNumber));
        return () =>
        {
            draft.CountNonZero();
            members.Add(Affine.Of(matrix.Bounds.FindColumn(Words.Trim(source.Line))));
        };
    }

    public void AddCones()
    {
        foreach ((string name, bool rotated, List<Affine> members, long line) in cones)
        {
            if (members.Count < (rotated ? 2 : 1))
            {
                throw source.Error($"the cone {Words.Quote(name)} has too few members", line);
            }

            draft.AddCone(rotated ? Affine.RotatedCone(name, [.. members]) : Affine.Cone(name, [.. members]));
        }
    }

    private Product Entry(int at)
    {
        draft.CountNonZero();
        return new(
            matrix.Bounds.FindColumn(fields[0]), matrix.Bounds.FindColumn(fields[at]), source.Number(fields[at + 1]));
    }
}
