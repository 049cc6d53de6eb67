using System.Runtime.CompilerServices;
using CutLift.Modeling;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// The left sides of a model's rows at a point, kept up to date while binaries flip. A flip costs as much as the
/// variable's column is long, however wide its rows are.
/// </summary>
internal sealed class RowValues
{
    private readonly Model model;
    private readonly double[] point, linear, square, entryValues;
    private readonly bool[] hasProducts;
    private readonly List<(NormEntry Entry, double Scale)> entries = [];
    private readonly (int Target, double Coefficient)[] links;

    /// <param name="model">The model.</param>
    /// <param name="point">The point, which the caller changes.</param>
    public RowValues(Model model, double[] point)
    {
        (this.model, this.point) = (model, point);
        (linear, square) = (new double[model.Rows.Count], new double[model.Rows.Count]);
        hasProducts = [.. model.Rows.Select(row => row is QuadraticRow)];
        var all = new List<Use>();
        var allLinks = new List<(int, double)>();
        var draft = new RowDraft(point.Length);
        for (int row = 0; row < linear.Length; row++)
        {
            Describe(model.Rows[row], draft);
            draft.MoveTo(row, all, allLinks);
        }

        links = [.. allLinks];
        entryValues = new double[entries.Count];
        Starts = new int[point.Length + 1];
        all.ForEach(use => Starts[use.Variable + 1]++);
        for (int j = 0; j < point.Length; j++)
        {
            Starts[j + 1] += Starts[j];
        }

        Uses = new Use[all.Count];
        int[] next = [.. Starts];
        all.ForEach(use => Uses[next[use.Variable]++] = use);
    }

    /// <summary>The places of variables in rows. Those of variable j start at <c>Starts[j]</c>.</summary>
    public Use[] Uses { get; }

    public int[] Starts { get; }

    public double this[int row] => linear[row] + Math.Sqrt(Math.Max(0, square[row]));

    /// <summary>Works everything out afresh from the point.</summary>
    public void Reset()
    {
        for (int k = 0; k < entryValues.Length; k++)
        {
            entryValues[k] = entries[k].Scale * (Term.Dot(entries[k].Entry.Terms, point) - entries[k].Entry.Offset);
        }

        for (int row = 0; row < linear.Length; row++)
        {
            Row source = model.Rows[row];
            linear[row] = source is ConeRow ? Term.Dot(source.LinearTerms, point) : source.ValueAt(point);
            square[row] = source is ConeRow ? Math.Pow(source.ValueAt(point) - linear[row], 2) : 0;
        }
    }

    /// <summary>The row's left side if the variable moved by <paramref name="step"/>, which is 1 or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double After(in Use use, double step)
    {
        (double sum, double squares) = Changed(use, step);
        return squares > 0 ? sum + Math.Sqrt(squares) : sum;
    }

    /// <summary>Makes that move in this row, and gives the new left side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Move(in Use use, double step)
    {
        (double sum, double squares) = (linear[use.Row], square[use.Row]) = Changed(use, step);
        for (int k = use.FirstLink; k < use.EndLink && !hasProducts[use.Row]; k++)
        {
            entryValues[links[k].Target] += step * links[k].Coefficient;
        }

        return squares > 0 ? sum + Math.Sqrt(squares) : sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Linear, double Square) Changed(in Use use, double step)
    {
        double sum = linear[use.Row] + (step * use.Linear), squares = square[use.Row] + (step * use.Square);
        for (int k = use.FirstLink; k < use.EndLink; k++)
        {
            (int target, double coefficient) = links[k];
            if (hasProducts[use.Row])
            {
                sum += step * coefficient * point[target];
            }
            else
            {
                squares += coefficient * (coefficient + (2 * step * entryValues[target]));
            }
        }

        return (sum, squares);
    }

    private void Describe(Row row, RowDraft draft)
    {
        Array.ForEach(row.LinearTerms, term => draft.Of(term.Variable).Linear += term.Coefficient);
        foreach ((int first, int second, double coefficient) in (row as QuadraticRow)?.Products ?? [])
        {
            if (first == second)
            {
                draft.Of(first).Linear += coefficient;
            }
            else
            {
                draft.Link(first, second, coefficient);
                draft.Link(second, first, coefficient);
            }
        }

        if (row is not ConeRow cone)
        {
            return;
        }

        foreach (NormEntry entry in cone.Norm)
        {
            if (entry.Terms is [(int variable, double coefficient)])
            {
                draft.Of(variable).Square += cone.Scale * cone.Scale * coefficient * (coefficient - (2 * entry.Offset));
                continue;
            }

            Array.ForEach(entry.Terms, term => draft.Link(term.Variable, entries.Count, cone.Scale * term.Coefficient));
            entries.Add((entry, cone.Scale));
        }
    }

    /// <summary>What setting a binary does to one row.</summary>
    internal struct Use
    {
        public int Variable, Row;

        /// <summary>What it adds to the linear part, and to the norm's square through entries of its own.</summary>
        public double Linear, Square;

        /// <summary>The length of its column in the norm, or the sum of the sizes of its products.</summary>
        public double Spread;

        /// <summary>
        /// Its links: to entries of the norm that it shares, or to the other factors of its products.
        /// </summary>
        public int FirstLink, EndLink;

        /// <summary>About what it adds to the left side among other ones.</summary>
        public readonly double Effect => Linear + (0.3 * Spread);
    }

    /// <summary>Gathers the uses of one row at a time.</summary>
    private sealed class RowDraft(int variables)
    {
        private readonly Use[] uses = new Use[variables];
        private readonly bool[] isListed = new bool[variables];
        private readonly List<(int, double)>?[] linksOf = new List<(int, double)>[variables];
        private readonly List<int> listed = [];

        public ref Use Of(int variable)
        {
            if (!isListed[variable])
            {
                isListed[variable] = true;
                listed.Add(variable);
            }

            return ref uses[variable];
        }

        public void Link(int variable, int target, double coefficient)
        {
            Of(variable).Spread += coefficient * coefficient;
            (linksOf[variable] ??= []).Add((target, coefficient));
        }

        public void MoveTo(int row, List<Use> all, List<(int, double)> links)
        {
            foreach (int variable in listed)
            {
                Use use = uses[variable] with { Variable = variable, Row = row, FirstLink = links.Count };
                links.AddRange(linksOf[variable] ?? []);
                all.Add(use with { EndLink = links.Count, Spread = Math.Sqrt(use.Spread + Math.Abs(use.Square)) });
                linksOf[variable]?.Clear();
                uses[variable] = default;
                isListed[variable] = false;
            }

            listed.Clear();
        }
    }
}
