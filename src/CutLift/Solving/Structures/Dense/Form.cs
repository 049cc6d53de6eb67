using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// A quadratic function of binaries x as <c>yᵀMy</c> in the signs <c>y = (1, 2x − 1)</c>. Column j of the model has
/// place j + 1. As a row, it says that the value is at most <see cref="Side"/>.
/// </summary>
internal sealed class Form(int size)
{
    private double magnitude, summands;

    public SquareMatrix Matrix { get; } = new(size);

    public double Side { get; set; }

    /// <summary>
    /// The most that rounding can move a value, here, in fixing variables and in a sum with the other forms. No entry
    /// goes through more operations than are counted, and each is given nine times the unit roundoff.
    /// </summary>
    public double Error => 1e-15 * (summands + (4 * size) + DenseRoute.MostMultipliers) * magnitude;

    /// <summary>The v with <c>v·y = terms·x + constant</c>.</summary>
    public static double[] Lift(Term[] terms, double constant, int size)
    {
        double[] vector = new double[size];
        vector[0] = constant;
        foreach ((int variable, double coefficient) in terms)
        {
            vector[0] += coefficient / 2;
            vector[variable + 1] = coefficient / 2;
        }

        return vector;
    }

    public static double MagnitudeOf(Term[] terms, double constant)
    {
        double sum = Math.Abs(constant);
        foreach (Term term in terms)
        {
            sum += Math.Abs(term.Coefficient);
        }

        return sum;
    }

    /// <summary>Adds <c>weight·(terms·x + constant)²</c>.</summary>
    public void AddSquare(Term[] terms, double constant, double weight)
    {
        Matrix.AddSquare(Lift(terms, constant, size), weight);
        magnitude += Math.Abs(weight) * Math.Pow(MagnitudeOf(terms, constant), 2);
        summands++;
    }

    /// <summary>Adds <c>weight·‖Dx − h‖²</c>.</summary>
    public void AddNorm(NormEntry[] norm, double weight, CancellationToken stop)
    {
        foreach (NormEntry entry in norm)
        {
            stop.ThrowIfCancellationRequested();
            AddSquare(entry.Terms, -entry.Offset, weight);
        }
    }

    /// <summary>Adds a multiple of a polynomial.</summary>
    public void Add(Term[] terms, Product[] products, double weight)
    {
        foreach ((int variable, double coefficient) in terms)
        {
            Add(0, 0, weight * coefficient / 2);
            Add(0, variable + 1, weight * coefficient / 2);
        }

        foreach ((int first, int second, double coefficient) in products)
        {
            double quarter = weight * coefficient / 4;
            Add(0, 0, quarter);
            Add(0, first + 1, quarter);
            Add(0, second + 1, quarter);
            Add(first + 1, second + 1, quarter);
        }

        summands += terms.Length + products.Length;
    }

    public void Add(Form other)
    {
        Vectors.AddMultiple(Matrix.All, other.Matrix.All, 1);
        magnitude += other.magnitude;
        summands += other.summands;
    }

    private void Add(int i, int j, double coefficient)
    {
        Matrix[i][j] += coefficient / 2;
        Matrix[j][i] += coefficient / 2;
        magnitude += Math.Abs(coefficient);
    }
}
