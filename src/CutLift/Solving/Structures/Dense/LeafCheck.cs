using CutLift.Diagrams;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// Sifts the whole points of an ellipsoid, most of which break a row. Points that follow each other differ in few
/// signs, so each form is worked out from its value and slopes at a recent one, the anchor.
/// </summary>
internal sealed class LeafCheck(NodeForms forms, Ellipsoid ellipsoid)
{
    private readonly ulong[] anchorBits = new ulong[Layer.MostWords];
    private readonly int[] flips = new int[DenseRoute.MostVariables + 1];
    private readonly double[] moves = new double[DenseRoute.MostVariables + 1];
    private readonly double[]?[] slopes = new double[]?[forms.Rows.Length + 1];
    private readonly double[] values = new double[forms.Rows.Length + 1];
    private double[] anchor = [], distances = [];
    private int count, workLeft;

    /// <summary>The signs of the point that was last checked.</summary>
    public double[] Signs
    {
        get
        {
            double[] signs = [.. anchor];
            Array.ForEach(flips[..count], i => signs[i] = -signs[i]);
            return signs;
        }
    }

    /// <summary>Must be called when the forms or the ellipsoid have changed.</summary>
    public void Forget() => workLeft = 0;

    /// <summary>False if the point, a bit for each level, surely breaks a row or misses the threshold.</summary>
    public bool Admits(ReadOnlySpan<ulong> bits, double threshold)
    {
        if (workLeft <= 0)
        {
            Anchor(bits);
        }

        FindFlips(bits);
        workLeft -= count * count;
        int rows = forms.Rows.Length;
        bool holds = ValueOf(rows, forms.Objective, forms.Goal.IsLinear) + forms.Goal.Form.Error >= threshold;
        for (int s = 0; s < distances.Length && holds; s++)
        {
            double distance = distances[s] + ChangeOf(forms.Slabs[s].Vector, count);
            holds = distance * distance <= forms.Sides[s];
        }

        for (int r = 0; r < rows && holds; r++)
        {
            holds = ValueOf(r, forms.Rows[r], isLinear: false) <= forms.Sides[distances.Length + r];
        }

        return holds;
    }

    private void Anchor(ReadOnlySpan<ulong> bits)
    {
        bits.CopyTo(anchorBits);
        anchor = new double[forms.Size];
        for (int level = 0; level < anchor.Length; level++)
        {
            anchor[ellipsoid.Order[level]] = (2.0 * ((bits[level / 64] >> level) & 1)) - 1;
        }

        distances = Array.ConvertAll(forms.Slabs, slab => Vectors.Dot(slab.Vector, anchor));
        Array.Clear(slopes);

        // It is replaced once the points since have cost about as much as a new one.
        workLeft = 2 * anchor.Length * anchor.Length;
    }

    private void FindFlips(ReadOnlySpan<ulong> bits)
    {
        int[] order = ellipsoid.Order;
        count = 0;
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong left = bits[word] ^ anchorBits[word]; left != 0; left &= left - 1)
            {
                int sign = flips[count] = order[(64 * word) + (int)ulong.TrailingZeroCount(left)];
                moves[count++] = -2 * anchor[sign];
            }
        }
    }

    /// <summary><c>(y + d)ᵀM(y + d) = yᵀMy + 2·dᵀMy + dᵀMd</c>.</summary>
    private double ValueOf(int form, SquareMatrix matrix, bool isLinear)
    {
        if (slopes[form] is not double[] slope)
        {
            slope = slopes[form] = new double[anchor.Length];
            for (int i = 0; i < slope.Length; i++)
            {
                slope[i] = isLinear && i > 0 ? matrix[0][i] : Vectors.Dot(matrix[i], anchor);
            }

            values[form] = Vectors.Dot(slope, anchor);
        }

        double half = ChangeOf(slope, count);
        for (int k = 0; k < count && !isLinear; k++)
        {
            Span<double> row = matrix[flips[k]];
            half += (moves[k] * ChangeOf(row, k)) + (2 * row[flips[k]]);
        }

        return values[form] + (2 * half);
    }

    /// <summary>What the first few flips add to a linear function.</summary>
    private double ChangeOf(ReadOnlySpan<double> vector, int few)
    {
        double sum = 0;
        for (int k = 0; k < few; k++)
        {
            sum += moves[k] * vector[flips[k]];
        }

        return sum;
    }
}
