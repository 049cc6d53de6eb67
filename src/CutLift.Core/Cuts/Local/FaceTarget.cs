using System.Runtime.CompilerServices;
using CutLift.Diagrams;

namespace CutLift.Cuts.Local;

/// <summary>
/// The target cut of a face: the facet through which the ray from the face's centre c to the point x leaves it.
/// It is the dual of <c>min Σλ, Σλ_p·(p − c) = x − c</c>, whose columns p are paths, priced by a longest path.
/// </summary>
internal sealed class FaceTarget(Face face)
{
    /// <summary>Faces are often flat, which leaves the dual unbounded; columns ±e of this cost box it in.</summary>
    private const double Box = 100;

    /// <summary>A point less than this many times as far from the centre as the boundary is not worth a cut.</summary>
    private const double LeastReach = 1.001;

    private const double LeastViolation = 1e-3;
    private readonly DenseSimplex simplex = new();
    private double[] centres = [], columns = [];

    /// <summary>
    /// Writes, by axis, the coefficients of an inequality that holds on the face and that the point violates.
    /// Its right side comes from a longest path, so that an inexact LP can only weaken it.
    /// </summary>
    public bool Separate(ReadOnlySpan<double> point, Span<double> coefficients, out double rightSide)
    {
        int dimension = face.Dimension;
        Buffers.Reserve(ref centres, dimension);
        Buffers.Reserve(ref columns, dimension);
        Span<double> centre = centres.AsSpan(0, dimension), column = columns.AsSpan(0, dimension);
        rightSide = 0;
        if (!face.FindCentre(centre))
        {
            return false;
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            column[axis] = point[axis] - centre[axis];
        }

        simplex.Start(column, Box);
        int pivotsLeft = 40 * dimension;
        while (simplex.Objective >= LeastReach && pivotsLeft-- > 0
            && Price(centre, column) is > 0 and double cost && simplex.Enter(column, cost))
        {
        }

        double largest = 1e-9, activity = 0;
        foreach (double dual in simplex.Duals)
        {
            largest = Math.Max(largest, Math.Abs(dual));
        }

        if (simplex.Objective < LeastReach || !double.IsFinite(largest))
        {
            return false;
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            double coefficient = simplex.Duals[axis] / largest;
            coefficients[axis] = Math.Abs(coefficient) < 1e-6 ? 0 : coefficient;
            activity += coefficients[axis] * point[axis];
        }

        rightSide = face.Longest(coefficients);
        return activity > rightSide + LeastViolation;
    }

    /// <summary>Writes a column that improves the objective and gives its cost, or gives 0 at the optimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Price(ReadOnlySpan<double> centre, Span<double> column)
    {
        ReadOnlySpan<double> duals = simplex.Duals;
        double atCentre = 0;
        for (int axis = 0; axis < duals.Length; axis++)
        {
            atCentre += duals[axis] * centre[axis];
        }

        if (face.Longest(duals) - atCentre > 1 + 1e-7)
        {
            face.LongestPoint(centre, column);
            return 1;
        }

        for (int axis = 0; axis < duals.Length; axis++)
        {
            if (Math.Abs(duals[axis]) > Box + 1e-6)
            {
                column.Clear();
                column[axis] = Math.Sign(duals[axis]);
                return Box;
            }
        }

        return 0;
    }
}
