using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary><c>a·x + Σ q·x_i·x_j ≤ b</c> over binaries, convex or not.</summary>
internal sealed class BinaryQuadratic(Model model, QuadraticRow row) : BinaryRow(model, row, HeaviestFirst(row))
{
    private readonly double allowance = Feasibility.Allowance(row, row.Upper);

    public override Diagram? Build(ReadOnlySpan<sbyte> domain, ExactBuilder builder) => builder.Build(this, domain);

    /// <summary>
    /// Writes the row under the fixings as <c>square ≤ 0</c>, where the square is its left side less b.
    /// </summary>
    public void Restrict(ReadOnlySpan<sbyte> domain, FreeRow free)
    {
        free.Start(this, domain);
        int depth = free.Depth;
        Array.Clear(free.Linear, 0, depth);
        Array.Clear(free.Cross, 0, depth);
        Array.Clear(free.Gram, 0, depth * depth);
        var levelOf = Enumerable.Range(0, depth).ToDictionary(level => Variables[free.Position[level]]);
        Product[] all = [.. row.Products, .. row.Terms.Select(t => new Product(t.Variable, t.Variable, t.Coefficient))];
        double size = Math.Abs(row.Upper) + all.Sum(product => Math.Abs(product.Coefficient));
        double unit = size > 0 ? Math.ScaleB(1, Math.Min(Math.ILogB(size), 1022) + 1) : 1;
        free.Slack = 0;
        free.Square = -(row.Upper + allowance) / unit;
        free.IsNorm = false;
        foreach ((int first, int second, double coefficient) in all)
        {
            if (domain[first] == 0 || domain[second] == 0)
            {
                continue;
            }

            (int l, int m) = (levelOf.GetValueOrDefault(first, -1), levelOf.GetValueOrDefault(second, -1));
            (l, m) = (Math.Min(l, m), Math.Max(l, m));
            if (m < 0)
            {
                free.Square += coefficient / unit;
            }
            else if (l < 0 || l == m)
            {
                free.Gram[(m * depth) + m] += coefficient / unit;
            }
            else
            {
                free.Gram[(l * depth) + m] += coefficient / unit / 2;
            }
        }

        free.Size = 2;
        free.SquareError = allowance == 0 && size < (1L << 50) ? 0 : 1e-15 * (all.Length + 8);
    }

    private static int[] HeaviestFirst(QuadraticRow row)
    {
        var weights = row.Products
            .SelectMany(p => new Term[] { new(p.First, p.Coefficient), new(p.Second, p.Coefficient) })
            .Concat(row.Terms).ToLookup(term => term.Variable, term => Math.Abs(term.Coefficient));
        return [.. row.Support().OrderByDescending(variable => weights[variable].Sum())];
    }
}
