using System.Text.Json;
using CutLift.Solving;

namespace CutLift.Cli.Output;

/// <summary>What <c>explain MODEL</c> prints.</summary>
internal static class ConflictReport
{
    public static string Text(Conflict conflict) => string.Join(Environment.NewLine, (string[])
    [
        conflict.Status switch
        {
            ConflictStatus.Irreducible => "infeasible: these cannot hold together, but could without any one of them",
            ConflictStatus.Unfinished =>
                "infeasible: these cannot hold together; a longer --time-limit may show that fewer do",
            ConflictStatus.Feasible => "feasible: the model has a solution, so there is no conflict",
            _ => "undecided: the time ran out before it was known whether the model has a solution",
        },
        .. conflict.Rows.Select(row => $"row {row.Name}"),
        .. BoundsOf(conflict).Select(bound => $"bound {bound.Name} {bound.Sense} {Figures.Value(bound.Value)}"),
    ]);

    public static string Json(Conflict conflict) => JsonLine.Of(json =>
    {
        json.WriteString("status", JsonNamingPolicy.CamelCase.ConvertName(conflict.Status.ToString()));
        json.WriteStartArray("rows");
        conflict.Rows.ToList().ForEach(row => json.WriteStringValue(row.Name));
        json.WriteEndArray();
        json.WriteObjects("bounds", BoundsOf(conflict), bound =>
        {
            json.WriteString("variable", bound.Name);
            json.WriteString("side", bound.Sense == ">=" ? "lower" : "upper");
            json.WriteFigure("value", bound.Value);
        });
    });

    private static IEnumerable<(string Name, string Sense, double Value)> BoundsOf(Conflict conflict) =>
        conflict.LowerBounds.Select(variable => (variable.Name, ">=", variable.Lower))
            .Concat(conflict.UpperBounds.Select(variable => (variable.Name, "<=", variable.Upper)));
}
