using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Writes the Conic Benchmark Format. Names are lost, and bounds other than 0 become rows.</summary>
internal sealed class CbfWriter(Model model)
{
    private readonly List<(string Cone, int Size)> variableCones = [], rowCones = [];
    private readonly List<Affine> rows = [];
    private int variableCount;

    public static void Write(Model model, TextWriter writer) => new CbfWriter(model).Write(writer);

    private static void Append(List<(string Cone, int Size)> cones, string cone, int size)
    {
        if (cone[0] != 'Q' && cones.Count > 0 && cones[^1].Cone == cone)
        {
            cones[^1] = (cone, cones[^1].Size + size);
        }
        else
        {
            cones.Add((cone, size));
        }
    }

    private static void WriteSection(TextWriter writer, string keyword, IEnumerable<string> lines, string total = "")
    {
        int count = lines.Count();
        if (count > 0 || keyword == "VAR")
        {
            writer.WriteLine($"\n{keyword}\n{total}{count}");
            foreach (string line in lines)
            {
                writer.WriteLine(line);
            }
        }
    }

    private static string Entry(Term term) => $"{term.Variable} {NumberText.Format(term.Coefficient)}";

    private static double? ExactRoot(double square) =>
        Math.Sqrt(square) is double root && Math.FusedMultiplyAdd(root, root, -square) == 0 ? root : null;

    private void Write(TextWriter writer)
    {
        Objective objective = model.Objective;
        if (objective.Products.Length > 0)
        {
            throw new UnwritableModelException("a quadratic objective");
        }

        foreach (Variable variable in model.Variables)
        {
            AddVariable(variable.Lower == 0 ? "L+" : "F");
        }

        foreach (Row row in model.Rows)
        {
            AddRow(row);
        }

        foreach (Variable variable in model.Variables)
        {
            double lower = variable.Lower == 0 ? double.NegativeInfinity : variable.Lower;
            AddLinear([new Term(variable.Index, 1)], lower, variable.Upper);
        }

        writer.WriteLine($"VER\n1\n\nOBJSENSE\n{(objective.Sense == ObjectiveSense.Maximize ? "MAX" : "MIN")}");
        WriteSection(writer, "VAR", variableCones.Select(cone => $"{cone.Cone} {cone.Size}"), $"{variableCount} ");
        WriteSection(writer, "INT", model.Variables.Where(x => x.IsIntegral).Select(x => $"{x.Index}"));
        WriteSection(writer, "CON", rowCones.Select(cone => $"{cone.Cone} {cone.Size}"), $"{rows.Count} ");
        WriteSection(writer, "OBJACOORD", objective.Terms.Select(Entry));
        if (objective.Constant != 0)
        {
            writer.WriteLine($"\nOBJBCOORD\n{NumberText.Format(objective.Constant)}");
        }

        WriteSection(writer, "ACOORD", rows.SelectMany((row, i) => row.Terms.Select(term => $"{i} {Entry(term)}")));
        WriteSection(
            writer,
            "BCOORD",
            rows.Select((row, i) => new Term(i, row.Constant)).Where(b => b.Coefficient != 0).Select(Entry));
    }

    private int AddVariable(string cone)
    {
        Append(variableCones, cone, 1);
        return variableCount++;
    }

    private void Add(string cone, params Affine[] members)
    {
        Append(rowCones, cone, members.Length);
        rows.AddRange(members);
    }

    private void AddRow(Row row)
    {
        switch (row)
        {
            case LinearRow linear:
                AddLinear(linear.Terms, linear.Lower, linear.Upper);
                break;
            case ConeRow cone when cone.Norm.Length == 0 || cone.Scale == 0 || double.IsInfinity(cone.Upper):
                AddLinear(cone.Terms, double.NegativeInfinity, cone.Upper);
                break;
            case ConeRow cone when Affine.ScalesExactly(cone):
                Add(
                    "Q",
                    [Affine.Slack(cone.Terms, cone.Upper), .. cone.Norm.Select(e => Affine.Of(e).Times(cone.Scale))]);
                break;
            case ConeRow cone:
                int norm = AddVariable("L+");
                AddLinear([.. cone.Terms, new Term(norm, cone.Scale)], double.NegativeInfinity, cone.Upper);
                Add("Q", [Affine.Of(norm), .. cone.Norm.Select(Affine.Of)]);
                break;
            case QuadraticRow square when double.IsInfinity(square.Lower) != double.IsInfinity(square.Upper):
                AddQuadratic(square, double.IsInfinity(square.Lower) ? 1 : -1);
                break;
            default:
                throw UnwritableModelException.For(row);
        }
    }

    private void AddLinear(Term[] terms, double lower, double upper)
    {
        if (lower > double.NegativeInfinity)
        {
            Add(lower == upper ? "L=" : "L+", new Affine(terms, -lower));
        }

        if (upper < double.PositiveInfinity && lower != upper)
        {
            Add("L-", new Affine(terms, -upper));
        }
    }

    /// <summary>
    /// A sum of squares below a linear term, a square or a product is a cone, if its roots are exact.
    /// </summary>
    private void AddQuadratic(QuadraticRow row, int sign)
    {
        Affine slack = Affine.Slack(row.Terms, sign > 0 ? row.Upper : row.Lower).Times(sign);
        List<Affine> roots = [];
        List<Product> others = [];
        foreach ((int first, int second, double coefficient) in row.Products)
        {
            if (first == second && ExactRoot(sign * coefficient) is double root)
            {
                roots.Add(Affine.Of(first, root));
            }
            else
            {
                others.Add(new Product(first, second, -sign * coefficient));
            }
        }

        if (others.Count == 0)
        {
            Add("QR", [slack, new Affine([], 0.5), .. roots]);
        }
        else if (others is [(int u, int v, > 0 and double q)] && slack is { Terms: [], Constant: 0 }
            && model.Variables[u].Lower >= 0 && model.Variables[v].Lower >= 0)
        {
            double? root = u == v ? ExactRoot(q) : null;
            Affine[] head = root is null ? [Affine.Of(u, q / 2), Affine.Of(v)] : [Affine.Of(u, root.Value)];
            Add(root is null ? "QR" : "Q", [.. head, .. roots]);
        }
        else
        {
            throw UnwritableModelException.For(row);
        }
    }
}
