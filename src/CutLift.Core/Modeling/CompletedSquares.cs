using System.Numerics;

namespace CutLift.Modeling;

/// <summary>
/// A quadratic function written as <c>Σ weight·form² − weight·first·second + constant</c>, with positive weights and
/// affine forms, by a symmetric elimination (LDLᵀ). MathNet has none that takes a singular or indefinite matrix, and
/// its eigenvectors would turn the row's own sparse, whole numbers into dense, rounded ones.
/// </summary>
internal sealed class CompletedSquares
{
    /// <summary>The most variables that products may join into one block, which takes cubic time.</summary>
    private const int LargestBlock = 1000;

    /// <summary>What is left of a number after cancellation counts as zero below this share of its parts.</summary>
    private const double Residue = 1e-13;

    private double constantSize;

    public List<(double Weight, NormEntry Form)> Positive { get; } = [];

    /// <summary>The one negative part, if any. In a square, the two forms are the same object.</summary>
    public (double Weight, NormEntry First, NormEntry Second)? Negative { get; private set; }

    public double Constant { get; private set; }

    /// <summary>
    /// Null where a second negative part or a linear term is left, or a block is too large. The products are sorted,
    /// and each occurs once.
    /// </summary>
    public static CompletedSquares? Of(
        Term[] terms, Product[] products, double constant, CancellationToken cancellationToken = default)
    {
        var squares = new CompletedSquares { Constant = constant, constantSize = Math.Abs(constant) };
        bool isDone = terms.Length == 0 && Array.TrueForAll(products, pair => pair.First == pair.Second)
            ? Array.TrueForAll(products, squares.TryAddSquare)
            : squares.TryAddBlocks(terms, products, cancellationToken);
        squares.Constant = Math.Abs(squares.Constant) <= Residue * squares.constantSize ? 0 : squares.Constant;
        return isDone ? squares : null;
    }

    /// <summary>The symmetric A of <c>(x, 1)ᵀA(x, 1)</c>.</summary>
    private static double[][] Matrix(int[] members, IEnumerable<Term> terms, IEnumerable<Product> products)
    {
        int one = members.Length;
        double[][] a = [.. Enumerable.Range(0, one + 1).Select(_ => new double[one + 1])];
        foreach ((int first, int second, double coefficient) in products)
        {
            (int i, int j) = (Array.BinarySearch(members, first), Array.BinarySearch(members, second));
            a[i][j] = a[j][i] = i == j ? coefficient : coefficient / 2;
        }

        foreach ((int variable, double coefficient) in terms)
        {
            int i = Array.BinarySearch(members, variable);
            a[i][one] = a[one][i] = coefficient / 2;
        }

        return a;
    }

    /// <summary>The positive square least worn by cancellation, or else a negative one, or else any product.</summary>
    private static (int I, int J)? Pivot(double[][] a, double[] sizes)
    {
        int count = a.Length - 1, best = -1;
        for (int i = 0; i < count; i++)
        {
            best = a[i][i] != 0 && (best < 0 || a[i][i] / sizes[i] > a[best][best] / sizes[best]) ? i : best;
        }

        for (int i = 0; best < 0 && i < count; i++)
        {
            if (Array.FindIndex(a[i], 0, count, entry => entry != 0) is >= 0 and int j)
            {
                return (i, j);
            }
        }

        return best < 0 ? null : (best, best);
    }

    /// <summary>
    /// Takes <c>(pqᵀ + qpᵀ) / divisor</c> from A. The sizes sum up what went into each diagonal entry.
    /// </summary>
    private static void Subtract(double[][] a, double[] sizes, double[] p, double[] q, double divisor)
    {
        int[] touched = [.. Enumerable.Range(0, a.Length).Where(r => p[r] != 0 || q[r] != 0)];
        Array.ForEach(touched, r => sizes[r] += Math.Abs(2 * p[r] * q[r] / divisor));

        // A column that is not touched keeps the root 0, so nothing in it is taken for a residue.
        double[] roots = new double[sizes.Length];
        Array.ForEach(touched, r => roots[r] = Math.Sqrt(sizes[r]));
        foreach (int r in touched)
        {
            double[] row = a[r];
            int s = touched[0];
            for (; s + Vector<double>.Count <= touched[^1] + 1; s += Vector<double>.Count)
            {
                Vector<double> left = At(row, s) - (((p[r] * At(q, s)) + (q[r] * At(p, s))) / divisor);
                Vector<double> residue = Residue * (roots[r] * At(roots, s));
                Vector.AndNot(left, Vector.LessThanOrEqual<double>(Vector.Abs(left), residue)).CopyTo(row, s);
            }

            for (; s <= touched[^1]; s++)
            {
                double left = row[s] - (((p[r] * q[s]) + (q[r] * p[s])) / divisor);
                row[s] = Math.Abs(left) <= Residue * (roots[r] * roots[s]) ? 0 : left;
            }
        }

        static Vector<double> At(double[] values, int first) => new(values, first);
    }

    /// <summary>A square with nothing to complete is its own form.</summary>
    private bool TryAddSquare(Product square)
    {
        double weight = square.Coefficient;
        if (!double.IsFinite(weight) || !double.IsFinite(Constant) || (Negative is not null && weight < 0))
        {
            return false;
        }

        var form = new NormEntry([new Term(square.First, 1)]);
        if (weight < 0)
        {
            Negative = (-weight, form, form);
        }
        else
        {
            Positive.Add((weight, form));
        }

        return true;
    }

    /// <summary>Completes each set of variables that products join on its own.</summary>
    private bool TryAddBlocks(Term[] terms, Product[] products, CancellationToken cancellationToken)
    {
        int[] variables =
            [.. products.Select(pair => pair.First).Concat(products.Select(pair => pair.Second)).Distinct().Order()];
        if (terms.Any(term => Place(term.Variable) < 0))
        {
            return false;
        }

        var blocks = new DisjointSets(variables.Length);
        Array.ForEach(products, pair => blocks.Join(Place(pair.First), Place(pair.Second)));
        int[][] members = [.. variables.GroupBy(Block).Select(block => block.ToArray())];
        if (Array.Exists(members, block => block.Length > LargestBlock))
        {
            return false;
        }

        ILookup<int, Term> termsOf = terms.ToLookup(term => Block(term.Variable));
        ILookup<int, Product> productsOf = products.ToLookup(pair => Block(pair.First));
        return Array.TrueForAll(members, block => Eliminate(
            block, Matrix(block, termsOf[Block(block[0])], productsOf[Block(block[0])]), cancellationToken));

        int Place(int variable) => Array.BinarySearch(variables, variable);

        int Block(int variable) => blocks.Find(Place(variable));
    }

    private bool Eliminate(int[] members, double[][] a, CancellationToken cancellationToken)
    {
        int one = members.Length;
        double[] sizes = [.. a.Select((row, i) => Math.Abs(row[i]))];
        while (Pivot(a, sizes) is (int i, int j))
        {
            cancellationToken.ThrowIfCancellationRequested();
            double pivot = a[i][j];
            double[] p = [.. a[i]], q = [.. a[j]];
            if (!double.IsFinite(pivot) || (Negative is not null && (i != j || pivot < 0)))
            {
                return false;
            }

            NormEntry form = Form(p, pivot);
            if (i != j)
            {
                Negative = (2 * Math.Abs(pivot), form, Form(q, -Math.Abs(pivot)));
            }
            else if (pivot < 0)
            {
                Negative = (-pivot, form, form);
            }
            else
            {
                Positive.Add((pivot, form));
            }

            Subtract(a, sizes, p, q, i == j ? 2 * pivot : pivot);
            for (int r = 0; r <= one; r++)
            {
                a[i][r] = a[r][i] = a[j][r] = a[r][j] = 0;
            }
        }

        Constant += a[one][one];
        constantSize += sizes[one];
        return double.IsFinite(Constant) && !a[one].AsSpan(0, one).ContainsAnyExcept(0);

        NormEntry Form(double[] row, double divisor) =>
            new(members.Select((variable, r) => new Term(variable, row[r] / divisor)), 0 - (row[one] / divisor));
    }
}
