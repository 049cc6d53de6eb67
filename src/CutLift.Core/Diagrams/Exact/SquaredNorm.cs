using System.Runtime.CompilerServices;
using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// <c>‖Dx − h‖²</c> with its half gradient <c>Dᵀ(Dx − h)</c> and its Gram matrix <c>Q = DᵀD</c>.
/// Q is stored whole unless it is diagonal or too large, in which case D is used as it is.
/// </summary>
internal sealed class SquaredNorm
{
    private const int LargestStoredGram = 1024;

    private readonly NormEntry[] entries;
    private readonly (int Entry, double Value)[][] columns = [];
    private readonly double[] crossAtZero, diagonal;
    private readonly double[]? gram;
    private readonly double valueAtZero;

    /// <summary>The cone's norm times its scale over <paramref name="unit"/>, with variables renumbered.</summary>
    public SquaredNorm(ConeRow row, Dictionary<int, int> position, double unit)
    {
        int count = position.Count;
        (crossAtZero, diagonal, entries) = (new double[count], new double[count], new NormEntry[row.Norm.Length]);
        OwnSquares = new double[count];
        DiagonalSquares = new (double, double)[count];
        for (int k = 0; k < entries.Length; k++)
        {
            Term[] terms = Array.ConvertAll(
                row.Norm[k].Terms, term => new Term(position[term.Variable], row.Scale * term.Coefficient / unit));
            Array.Sort(Array.ConvertAll(terms, term => term.Variable), terms);
            NormEntry entry = entries[k] = new NormEntry(terms, row.Scale * row.Norm[k].Offset / unit);
            valueAtZero += entry.Offset * entry.Offset;
            DiagonalConstant += entry.Terms.Length == 0 ? entry.Offset * entry.Offset : 0;
            IsDiagonal &= entry.Terms.Length <= 1;
            foreach ((int i, double value) in entry.Terms)
            {
                crossAtZero[i] -= value * entry.Offset;
                diagonal[i] += value * value;
                OwnSquares[i] += entry is { Terms.Length: 1, Offset: 0 } ? value * value : 0;
                DiagonalSquares[i].AtZero += entry.Offset * entry.Offset;
                DiagonalSquares[i].AtOne += (value - entry.Offset) * (value - entry.Offset);
            }
        }

        (OffsetLength, ColumnLength) = (Math.Sqrt(valueAtZero), Array.ConvertAll(diagonal, Math.Sqrt));
        if (!IsDiagonal && count <= LargestStoredGram)
        {
            gram = GramMatrix(entries, count);
        }
        else if (!IsDiagonal)
        {
            columns = Columns(entries, count);
        }
    }

    /// <summary>Whether no entry has two variables, so that on 0-1 points the square is linear.</summary>
    public bool IsDiagonal { get; } = true;

    public int Entries => entries.Length;

    /// <summary>
    /// For a diagonal norm, what each variable's entries add to the square when it is 0 and when it is 1.
    /// </summary>
    public (double AtZero, double AtOne)[] DiagonalSquares { get; }

    /// <summary>What each variable adds to the square through entries that hold nothing else.</summary>
    public double[] OwnSquares { get; }

    /// <summary>What the entries without variables add to the square.</summary>
    public double DiagonalConstant { get; }

    /// <summary>‖h‖.</summary>
    public double OffsetLength { get; }

    /// <summary>The length of each column of D.</summary>
    public double[] ColumnLength { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gram(int i, int j) =>
        i == j ? diagonal[i]
        : gram is not null ? gram[(i * diagonal.Length) + j]
        : IsDiagonal ? 0
        : ColumnProduct(i, j);

    /// <summary>The square at x; <paramref name="cross"/> receives half its gradient there.</summary>
    public double ValueAndCross(ReadOnlySpan<double> x, Span<double> cross)
    {
        int count = diagonal.Length;
        crossAtZero.CopyTo(cross);
        if (gram is null && !IsDiagonal)
        {
            AddProductThroughFactor(x, cross);
        }

        for (int i = 0; i < count; i++)
        {
            if (IsDiagonal)
            {
                cross[i] += diagonal[i] * x[i];
            }
            else if (gram is not null && x[i] != 0)
            {
                Vectors.AddMultiple(cross[..count], gram.AsSpan(i * count, count), x[i]);
            }
        }

        double value = valueAtZero;
        for (int i = 0; i < count; i++)
        {
            value += x[i] * (cross[i] + crossAtZero[i]);
        }

        return value;
    }

    private static double[] GramMatrix(NormEntry[] entries, int count)
    {
        double[] matrix = new double[count * count];
        foreach (NormEntry entry in entries)
        {
            foreach ((int i, double first) in entry.Terms)
            {
                foreach ((int j, double second) in entry.Terms)
                {
                    matrix[(i * count) + j] += first * second;
                }
            }
        }

        return matrix;
    }

    private static (int Entry, double Value)[][] Columns(NormEntry[] entries, int count)
    {
        var byColumn = entries.SelectMany((entry, k) => entry.Terms.Select(term => (Term: term, Entry: k)))
            .ToLookup(cell => cell.Term.Variable, cell => (cell.Entry, cell.Term.Coefficient));
        return [.. Enumerable.Range(0, count).Select(i => byColumn[i].ToArray())];
    }

    private void AddProductThroughFactor(ReadOnlySpan<double> x, Span<double> cross)
    {
        foreach (NormEntry entry in entries)
        {
            double sum = 0;
            foreach ((int i, double value) in entry.Terms)
            {
                sum += value * x[i];
            }

            foreach ((int i, double value) in entry.Terms)
            {
                cross[i] += value * sum;
            }
        }
    }

    private double ColumnProduct(int i, int j)
    {
        (int Entry, double Value)[] other = columns[j];
        (double sum, int at) = (0, 0);
        foreach ((int entry, double value) in columns[i])
        {
            while (at < other.Length && other[at].Entry < entry)
            {
                at++;
            }

            sum += at < other.Length && other[at].Entry == entry ? value * other[at].Value : 0;
        }

        return sum;
    }
}
