using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Writes the part of the LP format that CPLEX, Gurobi, SCIP and HiGHS all read.</summary>
internal sealed class LpWriter(AlgebraicModel model, TextWriter writer)
{
    private const int LineWidth = 100;

    private int column;
    private bool endsInAscii = true;

    public static void Write(Model model, TextWriter writer) =>
        new LpWriter(new AlgebraicModel(model, LpSafeNames.Of, (_, _) => false), writer).Write(model.Objective);

    private static string Signed(double value) => $"{(value < 0 ? '-' : '+')} {NumberText.Format(Math.Abs(value))}";

    private static string Limit(double value) =>
        double.IsFinite(value) ? NumberText.Format(value) : value < 0 ? "-inf" : "+inf";

    private void Write(Objective objective)
    {
        writer.WriteLine(objective.Sense == ObjectiveSense.Maximize ? "Maximize" : "Minimize");
        WriteObjective(objective);
        writer.WriteLine("Subject To");
        foreach (AlgebraicRow row in model.Rows)
        {
            Put($"{row.Name}:");
            if (row.Condition is (int binary, bool negated))
            {
                Put($"{model.Variables[binary].Name} = {(negated ? 0 : 1)} ->");
            }

            PutTerms(row is { Terms: [], Products: [] } && model.Variables.Count > 0 ? [new Term(0, 0)] : row.Terms);
            PutProducts(row.Products, "]");
            Put(row.Lower == row.Upper ? $"= {Limit(row.Upper)}"
                : double.IsFinite(row.Upper) ? $"<= {Limit(row.Upper)}" : $">= {Limit(row.Lower)}");
            EndLine();
        }

        WriteSection("Bounds", NeedsBounds(), x => x switch
        {
            { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity } => $"{x.Name} free",
            _ when x.Lower == x.Upper => $"{x.Name} = {Limit(x.Upper)}",
            _ => $"{Limit(x.Lower)} <= {x.Name} <= {Limit(x.Upper)}",
        });
        WriteSection("Binaries", x => x.IsBinary, x => x.Name);
        WriteSection("Generals", x => x.Integral && !x.IsBinary, x => x.Name);
        WriteSection("Semi-Continuous", x => x.IsSemi, x => x.Name);
        WriteSets();
        writer.WriteLine("End");
    }

    private void WriteSets()
    {
        if (model.Sets.Count > 0)
        {
            writer.WriteLine("SOS");
        }

        foreach (SosRow set in model.Sets)
        {
            Put($"{set.Name}: S{set.Width}::");
            foreach ((int place, int member) in set.Members.Index())
            {
                Put($"{model.Variables[member].Name}:{place + 1}");
            }

            EndLine();
        }
    }

    /// <summary>Default bounds are written too where only a declaration tells a name from a formula.</summary>
    private Predicate<AlgebraicVariable> NeedsBounds()
    {
        HashSet<string> names = [.. model.Variables.Select(x => x.Name)];
        var formulas = new LpFormulas(names, names.Contains, isDeclared: _ => false);
        return x => !x.IsBinary && (x is not { Lower: 0, Upper: double.PositiveInfinity }
            || (LpFormulas.MayBeOne(x.Name) && formulas.Complaint(x.Name) is not null));
    }

    /// <summary>
    /// Every variable is listed, also at no cost, because readers number variables as they meet them.
    /// </summary>
    private void WriteObjective(Objective objective)
    {
        Term[] costs = [.. model.Variables.Select((_, j) => new Term(j, 0))];
        Array.ForEach(objective.Terms, term => costs[term.Variable] = term);
        Put($"{model.ObjectiveName}:");
        PutTerms(costs);
        PutProducts(
            [.. objective.Products.Select(p => p with { Coefficient = AlgebraicModel.Twice(p.Coefficient) })],
            "] / 2");
        if (objective.Constant != 0)
        {
            Put(Signed(objective.Constant));
        }

        EndLine();
    }

    private void WriteSection(
        string heading, Predicate<AlgebraicVariable> belongs, Func<AlgebraicVariable, string> line)
    {
        if (model.Variables.FindAll(belongs) is [_, ..] members)
        {
            writer.WriteLine(heading);
            foreach (AlgebraicVariable member in members)
            {
                Put(line(member));
                EndLine();
            }
        }
    }

    private void PutTerms(Term[] terms) =>
        Array.ForEach(terms, term => Put($"{Signed(term.Coefficient)} {model.Variables[term.Variable].Name}"));

    private void PutProducts(Product[] products, string closing)
    {
        if (products.Length == 0)
        {
            return;
        }

        Put("+ [");
        foreach ((int first, int second, double coefficient) in products)
        {
            string other = first == second ? "^2" : $"* {model.Variables[second].Name}";
            Put($"{Signed(coefficient)} {model.Variables[first].Name} {other}");
        }

        Put(closing);
    }

    private void Put(string text)
    {
        if (column > 0 && column + text.Length >= LineWidth)
        {
            EndLine();
        }

        writer.Write(' ');
        writer.Write(text);
        column += 1 + text.Length;
        endsInAscii = char.IsAscii(text[^1]);
    }

    /// <summary>CBC strips other characters from the end of a line, so a comment shields them.</summary>
    private void EndLine()
    {
        writer.WriteLine(endsInAscii ? "" : @" \ UTF-8");
        column = 0;
    }
}
