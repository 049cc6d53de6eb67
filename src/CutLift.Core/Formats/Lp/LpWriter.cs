using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Writes the part of the LP format that CPLEX, Gurobi, SCIP and HiGHS all read.</summary>
internal sealed class LpWriter(AlgebraicModel model, TextWriter writer)
{
    private const int LineWidth = 100;

    private int column;

    public static void Write(Model model, TextWriter writer) =>
        new LpWriter(new AlgebraicModel(model, SafeName, (_, _) => false), writer).Write(model.Objective);

    /// <summary>The name as it is written, before clashes are numbered.</summary>
    public static string SafeName(string name)
    {
        string safe = string.Concat(name.Select(character => character switch
        {
            '[' => '(',
            ']' => ')',
            _ => char.IsLetterOrDigit(character) || "!\"#$%&(),.;?@_`'{}~".Contains(character) ? character : '_',
        }));
        int unclosed = safe.Aggregate(0, (open, c) => c == '(' ? open + 1 : c == ')' && open > 0 ? open - 1 : open);
        safe = unclosed > 0 ? safe.Replace('(', '_') : safe;
        bool misleading = safe is [(>= '0' and <= '9') or '.' or '(' or ')' or ',', ..]
            or ['e' or 'E', >= '0' and <= '9', ..]
            || LpSections.IsKeyword(safe)
            || safe.ToLowerInvariant() is "inf" or "infinity" or "nan" or "free" or "subject" or "such"
                or "lazy" or "user" or "min" or "minimize" or "minimum" or "max" or "maximize" or "maximum";
        return misleading ? "_" + safe : safe;
    }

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
        writer.WriteLine("End");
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
            members.ForEach(member => writer.WriteLine($" {line(member)}"));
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
    }

    private void EndLine()
    {
        writer.WriteLine();
        column = 0;
    }
}
