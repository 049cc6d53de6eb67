using System.Numerics;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Relaxations;

/// <summary>
/// The latest cuts of one row, each with the fixings of that row under which it was found. Checking them all costs
/// less than finding one anew, and a cut serves any node with those fixings, in whichever subtree.
/// </summary>
internal sealed class CutPool
{
    private const int MostCuts = 128;

    private readonly int[] variables;
    private readonly int[] positionOf;
    private readonly int width, words;
    private readonly StoredCut[] cuts = new StoredCut[MostCuts];
    private readonly bool[] used = new bool[MostCuts];
    private readonly float[] local;
    private ulong[] fixings = [];

    // Each cut by position in the row, with its right side last, scaled to length 1. Floats do for choosing one.
    private float[] unitCuts = [];
    private int count, hand;

    /// <param name="variables">The row's variables.</param>
    /// <param name="scope">Its fixings.</param>
    /// <param name="scratch">Room for a number for each of the model's variables.</param>
    public CutPool(int[] variables, RowFixings scope, int[] scratch)
    {
        this.variables = variables;
        positionOf = scratch;
        width = (variables.Length + Vector<float>.Count) & -Vector<float>.Count;
        words = scope.Words.Length;
        local = new float[width];
    }

    /// <summary>Takes over the cuts of another pool of the same row.</summary>
    public void CopyFrom(CutPool other)
    {
        other.cuts.CopyTo(cuts, 0);
        fixings = [.. other.fixings];
        unitCuts = [.. other.unitCuts];
        (count, hand) = (other.count, other.hand);
    }

    public void Add(StoredCut cut, RowFixings current)
    {
        if (count < MostCuts && count * width == unitCuts.Length)
        {
            Array.Resize(ref unitCuts, Math.Max(8, 2 * count) * width);
            Array.Resize(ref fixings, Math.Max(8, 2 * count) * words);
        }

        // The clock rule: a cut that has been used since the hand last passed is spared once.
        while (count == MostCuts && used[hand])
        {
            used[hand] = false;
            hand = (hand + 1) % MostCuts;
        }

        int slot = hand;
        cuts[slot] = cut;
        hand = (hand + 1) % MostCuts;
        count = Math.Max(count, slot + 1);
        current.Words.CopyTo(fixings.AsSpan(slot * words));
        for (int i = 0; i < variables.Length; i++)
        {
            positionOf[variables[i]] = i;
        }

        double squares = 1e-12;
        foreach (double coefficient in cut.Coefficients)
        {
            squares += coefficient * coefficient;
        }

        double perLength = 1 / Math.Sqrt(squares);
        Span<float> unit = unitCuts.AsSpan(slot * width, width);
        unit.Clear();
        unit[variables.Length] = (float)(cut.RightSide * perLength);
        for (int i = 0; i < cut.Variables.Length; i++)
        {
            unit[positionOf[cut.Variables[i]]] = (float)(cut.Coefficients[i] * perLength);
        }
    }

    /// <summary>
    /// Of the cuts that hold under the fixings, the one furthest from the point, if that is far enough.
    /// </summary>
    public unsafe StoredCut? Deepest(ReadOnlySpan<double> point, RowFixings current, float leastDistance)
    {
        for (int i = 0; i < variables.Length; i++)
        {
            local[i] = (float)point[variables[i]];
        }

        local[variables.Length] = -1;
        int best = -1;
        fixed (float* all = unitCuts, at = local)
        {
            for (int slot = 0; slot < count; slot++)
            {
                Vector<float> sums = Vector<float>.Zero;
                float* unit = all + (slot * width);
                for (nint i = 0; i < width; i += Vector<float>.Count)
                {
                    sums = Vector.MultiplyAddEstimate(Vector.Load(unit + i), Vector.Load(at + i), sums);
                }

                float distance = Vector.Sum(sums);
                if (distance > leastDistance && current.Include(fixings.AsSpan(slot * words, words)))
                {
                    (best, leastDistance) = (slot, distance);
                }
            }
        }

        if (best < 0)
        {
            return null;
        }

        used[best] = true;
        return cuts[best];
    }
}
