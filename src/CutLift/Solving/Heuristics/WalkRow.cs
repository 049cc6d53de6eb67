using System.Numerics;
using System.Runtime.CompilerServices;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// A cone as <see cref="LocalSearch"/> sees it: its violation at the current point, and how each single flip would
/// change that, kept up to date flip by flip. Arrays are by position in the row, padded to whole vectors.
/// </summary>
internal sealed class WalkRow
{
    private readonly BinaryCone cone;
    private readonly float[] linear, diagonal, cross, directions, changes, added;
    private readonly float[]?[] gramRows;
    private readonly double[] local, exactCross;
    private readonly float usualWeight;
    private float weight, slack, square;

    public WalkRow(BinaryCone cone, double[] profits)
    {
        int count = cone.Variables.Length, padded = (count + Vector<float>.Count - 1) & -Vector<float>.Count;
        (this.cone, local, exactCross, gramRows) = (cone, new double[count], new double[count], new float[count][]);
        (linear, diagonal, cross) = (new float[padded], new float[padded], new float[padded]);
        (directions, changes, added) = (new float[padded], new float[padded], new float[padded]);
        double profit = 1e-3, size = 1e-9;
        for (int i = 0; i < count; i++)
        {
            (linear[i], diagonal[i]) = ((float)cone.Linear[i], (float)cone.Norm.Gram(i, i));
            profit += Math.Abs(profits[cone.Variables[i]]);
            size += Math.Abs(cone.Linear[i]) + (0.2 * cone.Norm.ColumnLength[i]);
        }

        weight = usualWeight = (float)(0.3 * profit / size);
    }

    public int Length => local.Length;

    public bool IsViolated { get; private set; }

    /// <summary>
    /// Moves to a point, rescales the weight that earlier walks learnt, and adds the row's penalties.
    /// </summary>
    public void Start(double[] point, float rescale, float[] penalties)
    {
        double left = cone.Upper;
        for (int i = 0; i < local.Length; i++)
        {
            local[i] = point[cone.Variables[i]];
            (directions[i], added[i], left) = ((float)(1 - (2 * local[i])), 0, left - (local[i] * cone.Linear[i]));
        }

        (slack, square) = ((float)left, (float)cone.Norm.ValueAndCross(local, exactCross));
        for (int i = 0; i < local.Length; i++)
        {
            cross[i] = (float)exactCross[i];
        }

        weight = Math.Clamp(weight * rescale, usualWeight / 4, usualWeight * 16);
        Evaluate();
        Spread(penalties);
    }

    public void Flip(int position, float[] penalties)
    {
        float direction = directions[position];
        slack -= direction * linear[position];
        square += (2 * direction * cross[position]) + diagonal[position];
        directions[position] = -direction;
        if (cone.Norm.IsDiagonal)
        {
            cross[position] += direction * diagonal[position];
        }
        else
        {
            float[] gram = gramRows[position] ??= GramRow(position);
            for (int i = 0; i < cross.Length; i += Vector<float>.Count)
            {
                (new Vector<float>(cross, i) + (new Vector<float>(gram, i) * direction)).CopyTo(cross, i);
            }
        }

        Evaluate();
        Spread(penalties);
    }

    /// <summary>Multiplies the weight, and gives it as a multiple of the usual one.</summary>
    public float Raise(float factor, float[] penalties)
    {
        weight *= factor;
        Spread(penalties);
        return weight / usualWeight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate()
    {
        float violation = MathF.Max(0, MathF.Sqrt(MathF.Max(0, square)) - slack);
        IsViolated = violation > 1e-6f;
        for (int i = 0; i < changes.Length; i += Vector<float>.Count)
        {
            var direction = new Vector<float>(directions, i);
            Vector<float> squares = new Vector<float>(square) + new Vector<float>(diagonal, i)
                + (2 * direction * new Vector<float>(cross, i));
            Vector<float> after = Vector.SquareRoot(Vector.Abs(squares)) + (direction * new Vector<float>(linear, i))
                - new Vector<float>(slack);
            (Vector.MaxNative(after, Vector<float>.Zero) - new Vector<float>(violation)).CopyTo(changes, i);
        }
    }

    /// <summary>Brings the row's share of each variable's penalty up to date.</summary>
    private void Spread(float[] penalties)
    {
        (int[] variables, float[] change, float[] before, float times) = (cone.Variables, changes, added, weight);
        for (int i = 0; i < variables.Length; i++)
        {
            float share = times * change[i];
            penalties[variables[i]] += share - before[i];
            before[i] = share;
        }
    }

    private float[] GramRow(int position)
    {
        float[] gram = new float[cross.Length];
        for (int i = 0; i < local.Length; i++)
        {
            gram[i] = (float)cone.Norm.Gram(position, i);
        }

        return gram;
    }
}
