using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// The forms at a node. A fixed sign is plus or minus the first, into whose row and column it is folded.
/// </summary>
internal sealed class NodeForms(LiftedModel lifted)
{
    private double[] fixedSigns = [];

    /// <summary>For each sign that is left, its place in the whole model. The first is 0.</summary>
    public int[] Places { get; private set; } = [];

    public int Size => Places.Length;

    public Goal Goal { get; private set; } = lifted.GoalAt(lifted.Level);

    public SquareMatrix Objective { get; } = new();

    public Slab[] Slabs { get; private set; } = [];

    public SquareMatrix[] Rows { get; } = [.. lifted.Forms.Select(_ => new SquareMatrix())];

    /// <summary>The right sides of the slabs, and then of the rows.</summary>
    public double[] Sides { get; private set; } = [];

    /// <summary>What the objective form must reach, as of now.</summary>
    public double Threshold => Goal.ThresholdFor(lifted.Level);

    public void Load(sbyte[] fixings)
    {
        double level = lifted.Level;
        Goal = Goal.Suits(level) ? Goal : lifted.GoalAt(level);
        fixedSigns = new double[lifted.Size];
        fixedSigns[0] = 1;
        List<int> places = [0];
        for (int j = 0; j < fixings.Length; j++)
        {
            fixedSigns[j + 1] = fixings[j] is 0 or 1 ? (2 * fixings[j]) - 1 : 0;
            if (fixings[j] == Domain.Free)
            {
                places.Add(j + 1);
            }
        }

        Places = [.. places];
        Fold(Goal.Form.Matrix, Objective);
        for (int r = 0; r < Rows.Length; r++)
        {
            Fold(lifted.Forms[r].Matrix, Rows[r]);
        }

        Slab[] slabs = Goal.Sign is null ? [.. lifted.Slabs] : [.. lifted.Slabs, Goal.Sign];
        Slabs = Array.ConvertAll(slabs, slab => slab with { Vector = Fold(slab.Vector) });
        Sides = [.. slabs.Select(slab => slab.Side), .. lifted.Forms.Select(form => form.Side)];
    }

    /// <summary>The model's point for these signs, with a head at 0.</summary>
    public double[] PointOf(ReadOnlySpan<double> signs)
    {
        double[] point = Array.ConvertAll(fixedSigns[1..], sign => Math.Max(0, sign));
        for (int i = 1; i < Size; i++)
        {
            point[Places[i] - 1] = (1 + signs[i]) / 2;
        }

        return point;
    }

    private double[] Fold(double[] whole)
    {
        double[] folded = Array.ConvertAll(Places, place => whole[place]);
        folded[0] = Vectors.Dot(whole, fixedSigns);
        return folded;
    }

    private void Fold(SquareMatrix whole, SquareMatrix folded)
    {
        int[] places = Places;
        folded.Reset(places.Length);
        for (int i = 1; i < places.Length; i++)
        {
            Span<double> from = whole[places[i]], to = folded[i];
            for (int j = 1; j < places.Length; j++)
            {
                to[j] = from[places[j]];
            }

            folded[0][i] = to[0] = Vectors.Dot(from, fixedSigns);
        }

        folded[0][0] = whole.ValueAt(fixedSigns);
    }
}
