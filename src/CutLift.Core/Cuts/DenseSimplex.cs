using System.Numerics;
using System.Runtime.CompilerServices;

namespace CutLift.Cuts;

/// <summary>
/// The revised simplex method for <c>min c·λ, Aλ = r, λ ≥ 0</c> with few rows and an explicit basis inverse.
/// It holds no columns: the caller prices them against <see cref="Duals"/> and brings them in one at a time.
/// </summary>
internal sealed class DenseSimplex
{
    private const double SmallestPivot = 1e-9;

    private double[] inverse = []; // column by column, so that a column of A is a weighted sum of whole vectors
    private double[] basicValues = [], duals = [], direction = [];
    private int rows, stride;

    /// <summary>
    /// The multipliers y of the rows. A column a of cost c improves the objective if <c>y·a &gt; c</c>.
    /// </summary>
    public ReadOnlySpan<double> Duals => duals.AsSpan(0, rows);

    public double Objective { get; private set; }

    /// <summary>Starts from the basis of columns <c>±e_i</c>, signed like <c>r_i</c>, each of the given cost.</summary>
    public void Start(ReadOnlySpan<double> rightSide, double cost)
    {
        rows = rightSide.Length;
        stride = (rows + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        if (duals.Length < stride)
        {
            inverse = new double[stride * stride];
            basicValues = new double[stride];
            duals = new double[stride];
            direction = new double[stride];
        }

        Array.Clear(inverse, 0, rows * stride);
        Objective = 0;
        for (int i = 0; i < rows; i++)
        {
            double sign = rightSide[i] < 0 ? -1 : 1;
            inverse[(i * stride) + i] = sign;
            basicValues[i] = sign * rightSide[i];
            duals[i] = sign * cost;
            Objective += cost * basicValues[i];
        }
    }

    /// <summary>Brings a column into the basis. False if nothing can leave, so that the problem is unbounded.</summary>
    public bool Enter(ReadOnlySpan<double> column, double cost)
    {
        Span<double> step = direction.AsSpan(0, stride);
        step.Clear();
        double reducedCost = cost;
        for (int j = 0; j < rows; j++)
        {
            reducedCost -= duals[j] * column[j];
            AddMultiple(step, inverse.AsSpan(j * stride, stride), column[j]);
        }

        int leaving = RatioTest();
        if (leaving < 0)
        {
            return false;
        }

        double perPivot = 1 / step[leaving];
        double entering = basicValues[leaving] * perPivot;
        for (int i = 0; i < rows; i++)
        {
            double value = basicValues[i] - (entering * step[i]);
            basicValues[i] = value > 0 ? value : 0;
        }

        basicValues[leaving] = entering;
        Objective += reducedCost * entering;
        step[leaving] -= 1; // so that the same update also rescales the pivot's own entry
        for (int j = 0; j < rows; j++)
        {
            Span<double> inverseColumn = inverse.AsSpan(j * stride, stride);
            double factor = inverseColumn[leaving] * perPivot;
            duals[j] += reducedCost * factor;
            AddMultiple(inverseColumn, step, -factor);
        }

        return true;
    }

    /// <summary><c>target += factor · source</c> over whole vectors, which spares a loop for the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        ref double to = ref target[0];
        ref readonly double from = ref source[0];
        for (nuint i = 0; i < (nuint)target.Length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(in to, i) + (Vector.LoadUnsafe(in from, i) * factor)).StoreUnsafe(ref to, i);
        }
    }

    /// <summary>The basic variable that reaches zero first; among near ties, the one with the largest pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RatioTest()
    {
        int leaving = -1;
        double least = double.PositiveInfinity;
        for (int i = 0; i < rows; i++)
        {
            if (direction[i] > SmallestPivot && basicValues[i] + 1e-13 < least * direction[i])
            {
                (leaving, least) = (i, (basicValues[i] + 1e-13) / direction[i]);
            }
        }

        return leaving;
    }
}
