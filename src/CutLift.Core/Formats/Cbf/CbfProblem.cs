using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>The sets that a run of CBF variables or rows may lie in.</summary>
internal enum CbfCone
{
    Free,
    Positive,
    Negative,
    Zero,
    Quadratic,
    Rotated,
}

/// <summary>What a CBF file states, <c>x ∈ K</c> and <c>Ax + b ∈ K</c>, and the model that this means.</summary>
internal sealed class CbfProblem(TextSource source)
{
    private readonly ModelDraft draft = new(source);

    public ObjectiveSense Sense { get; set; }

    public double Constant { get; set; }

    public List<Term> Costs { get; } = [];

    public List<int> Integers { get; } = [];

    public List<(CbfCone Kind, int Size)> VariableCones { get; } = [];

    public List<(CbfCone Kind, int Size)> RowCones { get; } = [];

    public List<(int Row, int Variable, double Value)> A { get; } = [];

    public List<(int Row, double Value)> B { get; } = [];

    public Model Build()
    {
        var variables = new Affine[VariableCones.Sum(cone => cone.Size)];
        for (int j = 0; j < variables.Length; j++)
        {
            variables[j] = Affine.Of(draft.Add(FormattableString.Invariant($"x{j + 1}")));
            draft[j].Lower = double.NegativeInfinity;
        }

        Integers.ForEach(j => draft[j].Integral = true);
        Constrain(Rows(), RowCones);
        Constrain(variables, VariableCones);
        return draft.Build(new Objective(Sense, Costs, Constant));
    }

    private Affine[] Rows()
    {
        int[] lengths = new int[RowCones.Sum(cone => cone.Size)];
        A.ForEach(entry => lengths[entry.Row]++);
        Affine[] rows = Array.ConvertAll(lengths, length => new Affine(length == 0 ? [] : new Term[length]));
        A.ForEach(entry => rows[entry.Row].Terms[^lengths[entry.Row]--] = new Term(entry.Variable, entry.Value));
        B.ForEach(entry =>
            rows[entry.Row] = rows[entry.Row] with { Constant = rows[entry.Row].Constant + entry.Value });
        return Array.TrueForAll(rows, row => double.IsFinite(row.Constant))
            ? rows
            : throw source.Error("numbers in BCOORD add up to more than a double holds");
    }

    private void Constrain(Affine[] all, List<(CbfCone Kind, int Size)> cones)
    {
        int start = 0;
        foreach ((CbfCone kind, int size) in cones)
        {
            Affine[] members = all[start..(start += size)];
            if (kind is CbfCone.Quadratic or CbfCone.Rotated)
            {
                draft.AddCone(kind == CbfCone.Rotated ? Affine.RotatedCone(null, members) : Affine.Cone(null, members));
            }
            else if (kind != CbfCone.Free)
            {
                Array.ForEach(members, member => AddLinear(
                    member.Terms,
                    kind == CbfCone.Negative ? double.NegativeInfinity : 0 - member.Constant,
                    kind == CbfCone.Positive ? double.PositiveInfinity : 0 - member.Constant));
            }
        }
    }

    /// <summary>CBF has no bounds, so a binary is an integer and a row. Such rows become bounds again.</summary>
    private void AddLinear(Term[] terms, double lower, double upper)
    {
        if (terms is [(int j, double a)] && DividesExactly(lower, a) && DividesExactly(upper, a))
        {
            draft[j].Lower = Math.Max(draft[j].Lower, ((a > 0 ? lower : upper) / a) + 0.0);
            draft[j].Upper = Math.Min(draft[j].Upper, ((a > 0 ? upper : lower) / a) + 0.0);
        }
        else
        {
            draft.AddRow(null, terms, null, lower, upper);
        }
    }

    private static bool DividesExactly(double side, double a) =>
        double.IsInfinity(side) || Math.FusedMultiplyAdd(side / a, a, -side) == 0;
}
