using CutLift.Diagrams;

namespace CutLift.Solving.Structures.Dense;

/// <summary>Multipliers as a node hands them on. They are as good for any node below it.</summary>
/// <param name="Diagonal">That of each sign, by its place in the whole model.</param>
/// <param name="Rows">Those of the slabs and the rows.</param>
internal sealed record Multipliers(double[] Diagonal, double[] Rows);

/// <summary>
/// The semidefinite bound. With the objective C and the rows <c>yᵀAy ≤ b</c>, take any u and any λ ≥ 0, and let
/// <c>S = diag(u) + Σ λA − C</c>. Since each y² is 1, a feasible point has <c>yᵀCy ≤ Σu + Σλb − yᵀSy</c>. The
/// multipliers keep S positive definite at every step, so that the sums, the top, are a bound at every step.
/// </summary>
internal sealed class DualBound(NodeForms forms, CancellationToken stop)
{
    private const int MostSteps = 150, MostBoldSteps = 12, MostHalvings = 12, MostShifts = 60;

    /// <summary>The rows' multipliers start this far below where the central path would have them.</summary>
    private const double FirstShare = 0.1;

    // A step is first tried at this length in the Hessian's norm, and must give this share of its promise.
    private const double LeastReach = 2, LeastFall = 0.2;

    private readonly Cholesky factor = new();
    private readonly NewtonSystem newton = new(forms, stop);

    // First u, then λ.
    private double[] multipliers = [];
    private double barrier;

    /// <summary>Σu + Σλb, and a margin for all rounding in <c>yᵀSy</c> as a sum of squares.</summary>
    public double Top { get; private set; }

    /// <summary>The inverse of S, unless the top is below the threshold.</summary>
    public SquareMatrix Inverse { get; } = new();

    /// <summary>The multiplications of one Newton step, roughly.</summary>
    public double StepWork => Math.Pow(forms.Size + 16, 3) * (forms.Rows.Length + 3);

    /// <summary>Starts on the forms as they are loaded. False if their numbers allow no bound.</summary>
    public bool Start(Multipliers? warm)
    {
        int size = forms.Size;
        double shift = Math.Max(LengthOf(forms.Objective), 1e-3) / Math.Sqrt(size);
        multipliers = new double[size + forms.Sides.Length];
        if (warm is null)
        {
            // On the central path, every multiplier times its slack is the same.
            for (int i = 0; i < forms.Sides.Length; i++)
            {
                int r = i - forms.Slabs.Length;
                double slack = Math.Abs(forms.Sides[i]) + (r < 0 ? 0 : LengthOf(forms.Rows[r]));
                multipliers[size + i] = FirstShare * shift / Math.Max(slack, 1e-100);
            }
        }
        else
        {
            for (int i = 1; i < size; i++)
            {
                multipliers[i] = warm.Diagonal[forms.Places[i]];
            }

            multipliers[0] = warm.Diagonal.Sum() - multipliers.Sum();
            warm.Rows.CopyTo(multipliers, size);
            shift /= 4096;
        }

        for (int tries = 0; tries < MostShifts && !stop.IsCancellationRequested; tries++, shift *= 4)
        {
            if (MoveTo(multipliers))
            {
                return true;
            }

            for (int i = 0; i < size; i++)
            {
                multipliers[i] += shift;
            }
        }

        return false;
    }

    /// <summary>
    /// Lowers the potential <c>sharpness·n·log(top − threshold) − log det S − Σ log λ</c>. At a sharpness of 1 that
    /// measures the ellipsoid's volume, and at a large one the top comes near the least that it can be.
    /// </summary>
    /// <param name="sharpness">The sharpness.</param>
    /// <param name="isFar">Whether the multipliers have far to go, which is quicker along the central path.</param>
    public void Descend(double sharpness, bool isFar)
    {
        double threshold = forms.Threshold, pull = sharpness * multipliers.Length, reach = LeastReach;
        for (int steps = 0; Top >= threshold; steps++)
        {
            factor.Invert(Inverse);
            double weight = pull / (Top - threshold);
            NewtonStep? step = newton.Solve(Inverse, multipliers, weight, isFar || steps >= MostBoldSteps);
            if (step is null || steps == MostSteps || !(step.Decrement > 1 || step.Weight < weight))
            {
                return;
            }

            double first = Math.Min(1, reach / step.Decrement), length = Search(step, first, threshold);
            if (length == 0)
            {
                return;
            }

            reach = Math.Max(LeastReach, length * step.Decrement * (length == first ? 2 : 1));
        }
    }

    public Multipliers Save(int wholeSize)
    {
        double[] diagonal = new double[wholeSize];
        for (int i = 0; i < forms.Size; i++)
        {
            diagonal[forms.Places[i]] = multipliers[i];
        }

        return new Multipliers(diagonal, multipliers[forms.Size..]);
    }

    public void WriteMatrix(SquareMatrix target) => WriteMatrix(multipliers, target);

    private static double LengthOf(SquareMatrix matrix) => Math.Sqrt(Vectors.Dot(matrix.All, matrix.All));

    /// <summary>Takes the step, halved until the potential falls enough. Gives its length, or 0 if it stays.</summary>
    private double Search(NewtonStep step, double length, double threshold)
    {
        double[] from = multipliers;
        double top = Top, before = barrier, slope = LeastFall * step.Decrement * step.Decrement;
        for (int halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            double[] next = [.. from];
            Vectors.AddMultiple(next, step.Vector, -length);
            if (MoveTo(next) && (Top < threshold || (step.Weight * (Top - top)) + barrier - before < -slope * length))
            {
                return length;
            }
        }

        MoveTo(from);
        return 0;
    }

    /// <summary>Takes these multipliers if they give a bound. The factor is lost if they do not.</summary>
    private bool MoveTo(double[] next)
    {
        int size = forms.Size;
        double top = 0, magnitude = 0, logarithms = 0, roots = 0;
        for (int i = 0; i < next.Length; i++)
        {
            double part = i < size ? next[i] : next[i] * forms.Sides[i - size];
            top += part;
            magnitude += Math.Abs(part);
            logarithms += i < size ? 0 : Math.Log(next[i]);
        }

        if (!double.IsFinite(logarithms + magnitude))
        {
            return false;
        }

        WriteMatrix(next, factor.Matrix);
        for (int i = 0; i < size; i++)
        {
            roots += Math.Sqrt(factor.Matrix[i][i]);
        }

        if (!factor.Factor())
        {
            return false;
        }

        // A factorisation that ends is exact for a matrix within (n + 3)·ε·√(SᵢᵢSⱼⱼ) of S, in whatever order (Demmel).
        // Summing its squares at a point errs by less than three times as much, and 1e-15 is nine times ε.
        Top = top + forms.Goal.Form.Error + (1e-15 * (next.Length + 3) * (magnitude + (roots * roots)));
        barrier = -factor.LogDeterminant - logarithms;
        multipliers = next;
        return true;
    }

    private void WriteMatrix(double[] values, SquareMatrix target)
    {
        int size = forms.Size;
        target.Reset(size);
        Vectors.AddMultiple(target.All, forms.Objective.All, -1);
        for (int s = 0; s < forms.Slabs.Length; s++)
        {
            target.AddSquare(forms.Slabs[s].Vector, values[size + s]);
        }

        for (int r = 0; r < forms.Rows.Length; r++)
        {
            Vectors.AddMultiple(target.All, forms.Rows[r].All, values[size + forms.Slabs.Length + r]);
        }

        for (int i = 0; i < size; i++)
        {
            target[i][i] += values[i];
        }
    }
}
