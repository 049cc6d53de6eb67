using System.Text;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Writes free MPS, in the fixed columns as far as names and numbers fit, with no default left to guess.
/// </summary>
internal sealed class MpsWriter(AlgebraicModel model, TextWriter writer)
{
    /// <summary>CBC crashes at 160. This leaves room for the endings of helpers.</summary>
    private const int MostBytesInName = 140;

    /// <summary>Other readers take these for a section, a set's type or a vector, wherever they stand.</summary>
    private static readonly HashSet<string> Keywords = new(
        [
            "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "MAX", "MIN", "ROWS", "LAZYCONS", "USERCUTS", "DELAYEDROWS",
            "MODELCUTS", "COLUMNS", "MARKER", "RHS", "RANGES", "RNG", "BOUNDS", "BND", "SOS", "SETS", "S1", "S2",
            "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "GENCONS", "PWLOBJ", "PWLNAM",
            "PWLCON", "ENDATA",
        ],
        StringComparer.OrdinalIgnoreCase);

    public static void Write(Model model, TextWriter writer)
    {
        // CBC takes the word FREE as its cue not to cut long names at the fixed columns.
        string name = NameSet.WithoutBlanks(model.Name[..Math.Min(model.Name.Length, 60)]);
        writer.WriteLine($"NAME          {(name.Length > 0 ? name : "model")} FREE");
        new MpsWriter(new AlgebraicModel(model, SafeName, IsExactRange), writer).Write(model.Objective);
    }

    private static string SafeName(string name)
    {
        // CBC takes a lone sign for the start of a number.
        bool misleading = name[0] is '*' or '$' or '\'' or '"' || name is "+" or "-" || Keywords.Contains(name);
        string safe = NameSet.WithoutBlanks(misleading ? "_" + name : name);
        while (Encoding.UTF8.GetByteCount(safe) > MostBytesInName)
        {
            safe = safe[..^1];
        }

        return safe;
    }

    private static bool IsExactRange(double lower, double upper) =>
        lower < upper && lower + (upper - lower) == upper && upper - lower < ModelDraft.InfiniteSide;

    private static double Side(AlgebraicRow row) => double.IsFinite(row.Lower) ? row.Lower : row.Upper;

    private void Write(Objective objective)
    {
        if (objective.Sense == ObjectiveSense.Maximize)
        {
            writer.WriteLine("OBJSENSE\n    MAX");
        }

        writer.WriteLine($"ROWS\n N  {model.ObjectiveName}");
        model.Rows.ForEach(row =>
            writer.WriteLine(
                $" {(row.Lower == row.Upper ? 'E' : double.IsFinite(row.Lower) ? 'G' : 'L')}  {row.Name}"));
        WriteColumns(objective);
        writer.WriteLine("RHS");
        foreach ((string row, double side) in model.Rows.Select(row => (row.Name, Side(row)))
            .Prepend((model.ObjectiveName, -objective.Constant)).Where(entry => entry.Item2 != 0))
        {
            WriteEntry("", "RHS", row, side);
        }

        if (model.Rows.FindAll(row => row.Upper - row.Lower is > 0 and < double.PositiveInfinity) is [_, ..] ranged)
        {
            writer.WriteLine("RANGES");
            ranged.ForEach(row => WriteEntry("", "RNG", row.Name, row.Upper - row.Lower));
        }

        writer.WriteLine("BOUNDS");
        model.Variables.ForEach(WriteBounds);
        WriteSets();
        WriteMatrix("QUADOBJ", objective.Products.Select(q =>
            q.First == q.Second ? q with { Coefficient = AlgebraicModel.Twice(q.Coefficient) } : q));
        model.Rows.ForEach(row => WriteMatrix($"QCMATRIX      {row.Name}", row.Products.SelectMany(BothTriangles)));
        WriteIndicators();
        writer.WriteLine("ENDATA");
    }

    private void WriteSets()
    {
        if (model.Sets.Count > 0)
        {
            writer.WriteLine("SOS");
        }

        foreach (SosRow set in model.Sets)
        {
            writer.WriteLine($" S{set.Width} {set.Name}");
            foreach ((int place, int member) in set.Members.Index())
            {
                writer.WriteLine($"    {model.Variables[member].Name,-8}  {place + 1}");
            }
        }
    }

    private void WriteIndicators()
    {
        if (model.Rows.FindAll(row => row.Condition is not null) is [_, ..] switched)
        {
            writer.WriteLine("INDICATORS");
            foreach (AlgebraicRow row in switched)
            {
                (int binary, bool negated) = row.Condition!.Value;
                WriteEntry("IF", row.Name, model.Variables[binary].Name, negated ? 0 : 1);
            }
        }
    }

    private static Product[] BothTriangles(Product q) => q.First == q.Second
        ? [q]
        : [new(q.First, q.Second, q.Coefficient / 2), new(q.Second, q.First, q.Coefficient / 2)];

    private void WriteColumns(Objective objective)
    {
        var columns = model.Variables.ConvertAll(_ => new List<(string Row, double Value)>());
        Array.ForEach(objective.Terms, term => columns[term.Variable].Add((model.ObjectiveName, term.Coefficient)));
        model.Rows.ForEach(row =>
            Array.ForEach(row.Terms, term => columns[term.Variable].Add((row.Name, term.Coefficient))));
        writer.WriteLine("COLUMNS");
        for (int j = 0; j < columns.Count; j++)
        {
            AlgebraicVariable variable = model.Variables[j];
            WriteMarker("INTORG", variable.Integral && (j == 0 || !model.Variables[j - 1].Integral));
            foreach ((string row, double value) in columns[j].DefaultIfEmpty((model.ObjectiveName, 0)))
            {
                WriteEntry("", variable.Name, row, value);
            }

            WriteMarker("INTEND", variable.Integral && (j + 1 == columns.Count || !model.Variables[j + 1].Integral));
        }
    }

    private void WriteMarker(string kind, bool needed)
    {
        if (needed)
        {
            writer.WriteLine($"    MARKER    'MARKER'                 '{kind}'");
        }
    }

    /// <summary>
    /// Readers differ on an integer's default upper bound, and on the lower one beside a negative upper.
    /// </summary>
    private void WriteBounds(AlgebraicVariable variable)
    {
        (string Type, double? Value)[] bounds = variable switch
        {
            { IsSemi: true } =>
            [
                ("LO", variable.Lower),
                (variable.Integral ? "SI" : "SC", Math.Min(variable.Upper, ModelDraft.InfiniteSide)),
            ],
            { IsBinary: true } => [("BV", null)],
            { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity } => [("FR", null)],
            { Lower: double.NegativeInfinity } => [("MI", null), ("UP", variable.Upper)],
            { Lower: 0, Upper: double.PositiveInfinity, Integral: false } => [],
            { Upper: double.PositiveInfinity } => [("PL", null), ("LO", variable.Lower)],
            _ when variable.Lower == variable.Upper => [("FX", variable.Upper)],
            _ => [("LO", variable.Lower), ("UP", variable.Upper)],
        };
        Array.ForEach(bounds, bound => WriteEntry(bound.Type, "BND", variable.Name, bound.Value));
    }

    private void WriteMatrix(string heading, IEnumerable<Product> entries)
    {
        if (entries.Any())
        {
            writer.WriteLine(heading);
            foreach ((int first, int second, double value) in entries.OrderBy(q => (q.First, q.Second)))
            {
                WriteEntry("", model.Variables[first].Name, model.Variables[second].Name, value);
            }
        }
    }

    private void WriteEntry(string type, string first, string second, double? value) => writer.WriteLine(value is null
        ? $" {type,-2} {first,-8}  {second}"
        : $" {type,-2} {first,-8}  {second,-8}  {NumberText.Format(value.Value)}");
}
