using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Reads the paper's format: <c>n m Ω c b a</c>, then each row's diagonal d (SOC-K) or matrix D (SOC-CC).
/// Only the count of the numbers tells the two apart; line breaks mean nothing.
/// </summary>
internal sealed class PaperReader(TextSource source)
{
    private readonly List<Term> terms = [];
    private int position;
    private long nonZeros;

    public static Model Read(TextSource source) => new PaperReader(source).ReadModel();

    /// <summary>
    /// A SOC-CC file that ends after m lines of its first matrix has as many numbers as a SOC-K file. It gives itself
    /// away: its lines are empty off the first row's support, and the others follow that row and not their own.
    /// </summary>
    public static bool IsStartOfFirstMatrix(IReadOnlyList<Term[]> a, IReadOnlyList<Term[]> d)
    {
        int emptyLines = 0, entries = 0, onFirstRow = 0, onOwnRow = 0;
        for (int k = 1; k < d.Count; k++)
        {
            if (!Touches(a[0], k))
            {
                if (d[k].Length > 0)
                {
                    return false;
                }

                emptyLines++;
            }

            foreach (Term term in d[k])
            {
                entries++;
                onFirstRow += Touches(a[0], term.Variable) ? 1 : 0;
                onOwnRow += Touches(a[k], term.Variable) ? 1 : 0;
            }
        }

        return emptyLines >= 3 && entries >= 8 && onFirstRow >= 0.8 * entries && onOwnRow <= 0.6 * entries;
    }

    private static bool Touches(Term[] line, int variable)
    {
        (int low, int high) = (0, line.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = line[middle].Variable < variable ? (middle + 1, high) : (low, middle);
        }

        return low < line.Length && line[low].Variable == variable;
    }

    private Model ReadModel()
    {
        int n = source.Count(NextWord("n"), InputLimits.Variables, "variables");
        int m = source.Count(NextWord("m"), InputLimits.Rows, "rows");
        if (n == 0)
        {
            throw source.Error("the model has no variables");
        }

        double omega = source.Number(NextWord("Omega"));
        if (omega < 0)
        {
            throw source.Error("Omega is negative");
        }

        Term[] c = ReadVector(n, "the objective c");
        Term[] sides = ReadVector(m, "the right sides b");
        List<Term[]> a = [], d = [];
        while (a.Count < m)
        {
            a.Add(ReadVector(n, "the matrix a"));
        }

        while (d.Count < m)
        {
            d.Add(ReadVector(n, "the diagonals d or the matrices D"));
        }

        bool diagonal = !HasMore();
        if (diagonal && IsStartOfFirstMatrix(a, d))
        {
            throw source.Error("the file is cut short: it ends within the first of the matrices D");
        }

        while (!diagonal && d.Count < (long)m * n)
        {
            d.Add(ReadVector(n, "the matrices D (or has too many numbers for diagonals d)"));
        }

        if (HasMore())
        {
            throw source.Error($"{Words.Quote(NextWord(""))} follows the last number of {n} variables and {m} rows");
        }

        double[] b = new double[m];
        foreach (Term side in sides)
        {
            b[side.Variable] = side.Coefficient;
        }

        var model = new Model { Objective = new Objective(ObjectiveSense.Maximize, c) };
        for (int i = 0; i < n; i++)
        {
            model.AddBinary();
        }

        for (int j = 0; j < m; j++)
        {
            model.AddRow(
                new ConeRow(null, a[j], omega, diagonal ? Diagonal(d[j]) : Matrix(d.GetRange(j * n, n)), b[j]));
        }

        return model;
    }

    private static NormEntry[] Diagonal(Term[] diagonal)
    {
        var norm = new NormEntry[diagonal.Length];
        for (int k = 0; k < norm.Length; k++)
        {
            norm[k] = new NormEntry(diagonal[k..(k + 1)]);
        }

        return norm;
    }

    private static List<NormEntry> Matrix(List<Term[]> lines) =>
        lines.FindAll(line => line.Length > 0).ConvertAll(line => new NormEntry(line));

    /// <summary>The non-zeros among the next numbers.</summary>
    private Term[] ReadVector(int length, string part)
    {
        terms.Clear();
        for (int i = 0; i < length; i++)
        {
            // Nearly every number is a 0 behind one space; take those without making words of them.
            ReadOnlySpan<byte> line = source.Line;
            int at = position;
            while (i < length && at + 2 < line.Length && line[at] == ' ' && line[at + 1] == '0' && line[at + 2] == ' ')
            {
                at += 2;
                i++;
            }

            position = at;
            if (i < length && source.Number(NextWord(part)) is not 0 and double value)
            {
                terms.Add(new Term(i, value));
            }
        }

        InputLimits.Require(source, nonZeros += terms.Count, InputLimits.NonZeros, "non-zeros");
        return terms.ToArray();
    }

    private ReadOnlySpan<byte> NextWord(string part)
    {
        if (!HasMore())
        {
            throw source.Error($"the file is cut short: it ends within {part}");
        }

        ReadOnlySpan<byte> rest = source.Line[position..];
        ReadOnlySpan<byte> word = Words.Take(ref rest);
        position = source.Line.Length - rest.Length;
        return word;
    }

    private bool HasMore()
    {
        ReadOnlySpan<byte> line = source.Line;
        while (position < line.Length && Words.IsBlank(line[position]))
        {
            position++;
        }

        if (position < line.Length)
        {
            return true;
        }

        position = 0;
        return source.NextLine();
    }
}
