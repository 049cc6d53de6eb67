using CutLift.Modeling;
using CutLift.Solving.Explaining;

namespace CutLift.Cli.Output;

/// <summary>What <c>explain MODEL SOLUTION</c> prints: every cone, and the other rows that bind.</summary>
internal sealed class SolutionMeaning(Model model, double[] point, string? notice)
{
    private readonly List<RowUse> rows = RowUse.AllOf(model, point);
    private readonly IReadOnlyList<Violation> violations = Checker.Check(model, point);

    private IEnumerable<RowUse> Cones => rows.Where(row => row.Margin is not null);

    private IEnumerable<RowUse> Others => rows.Where(row => row.Margin is null);

    public string Text()
    {
        RowUse[] binding = [.. Others.Where(row => row.Binds && row.Sense != "=")];
        List<string> lines =
        [
            violations.Count == 0 ? "feasible" : $"infeasible: it violates {Names(violations.Select(v => v.Name))}",
            $"objective: {Figures.Value(Checker.ObjectiveValue(model, point), 15)}",
            .. notice is null ? Array.Empty<string>() : [notice],
            .. Columns(["cone", "mean", "margin", "", "limit", "slack", ""], [.. Cones.Select(CellsOf)]),
            .. Columns(["row", "value", "", "", "limit", "slack", ""], [.. binding.Select(CellsOf)]),
        ];
        int equalities = Others.Count(row => row.Sense == "="), loose = Others.Count() - binding.Length - equalities;
        lines.AddRange(
            equalities + loose == 0 ? [] : ["", $"not shown: rows with room {loose}, equalities {equalities}"]);
        return string.Join(Environment.NewLine, lines);
    }

    public string Json() => JsonLine.Of(json =>
    {
        json.WriteBoolean("feasible", violations.Count == 0);
        json.WriteFigure("objective", Checker.ObjectiveValue(model, point));
        json.WriteBoolean("completed", notice is not null);
        json.WriteObjects("cones", Cones, Write);
        json.WriteObjects("rows", Others, Write);

        void Write(RowUse row)
        {
            json.WriteString("name", row.Name);
            json.WriteFigure(row.Margin is null ? "value" : "mean", row.Mean);
            if (row.Margin is not null)
            {
                json.WriteFigure("margin", row.Margin);
            }

            json.WriteString("sense", row.Sense);
            json.WriteFigure("limit", row.Limit);
            json.WriteFigure("slack", row.Slack);
            json.WriteBoolean("binds", row.Binds);
        }
    });

    private static string Names(IEnumerable<string> names) =>
        string.Join(", ", names.Take(10)) + (names.Skip(10).Any() ? " and more" : "");

    private static string[] CellsOf(RowUse row) =>
    [
        row.Name,
        Figures.Value(row.Mean, 6),
        row.Margin is null ? "" : Figures.Value(row.Margin, 6),
        row.Sense,
        Figures.Value(row.Limit, 6),
        Figures.Value(row.IsTight ? 0 : row.Slack, 6),
        row.IsTight ? "binds" : row.Binds ? "violated" : "",
    ];

    /// <summary>
    /// A blank line and a table, with names to the left and the rest to the right; nothing if it is empty.
    /// </summary>
    private static IEnumerable<string> Columns(string[] heading, string[][] cells)
    {
        string[][] all = [heading, .. cells];
        int[] widths = [.. heading.Select((_, at) => all.Max(line => line[at].Length))];
        return cells.Length == 0 ? [] : all.Select(Line).Prepend("");

        string Line(string[] line) => string.Join(
            "  ", line.Select((cell, at) => at == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[at]))).TrimEnd();
    }
}
