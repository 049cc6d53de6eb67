using System.Text.Json;
using Google.OrTools.Sat;

namespace CutLift.CpSat;

/// <summary>States a model of <c>suite/model.py</c>, whose data are whole numbers, for CP-SAT.</summary>
internal sealed class Translation
{
    /// <summary>Continuous variables move in steps of one over this, and the objective is multiplied by it.</summary>
    public const long Grid = 100;

    private const long UpperIfNone = 100_000;

    private readonly Dictionary<string, (IntVar Steps, long PerUnit, long Upper)> variables = [];
    private readonly Dictionary<(string, string), IntVar> products = [];

    public Translation(JsonElement model)
    {
        var continuous = model.GetProperty("continuous").EnumerateArray().Select(name => name.GetString()).ToHashSet();
        foreach (JsonProperty bound in model.GetProperty("upper").EnumerateObject())
        {
            long perUnit = continuous.Contains(bound.Name) ? Grid : 1;
            long upper = bound.Value.ValueKind == JsonValueKind.Null ? UpperIfNone : Whole(bound.Value);
            variables[bound.Name] = (Model.NewIntVar(0, upper * perUnit, bound.Name), perUnit, upper);
        }

        model.GetProperty("rows").EnumerateArray().ToList().ForEach(AddRow);
        model.GetProperty("cones").EnumerateArray().ToList().ForEach(AddCone);
        LinearExpr value = Sum(model.GetProperty("costs"), Grid) + (Grid * Products(model.GetProperty("products")));
        Action<LinearExpr> optimize = model.GetProperty("maximize").GetBoolean() ? Model.Maximize : Model.Minimize;
        optimize(value);
    }

    public CpModel Model { get; } = new();

    private static long Whole(JsonElement number) => number.GetDouble() is double value && double.IsInteger(value)
        ? (long)value
        : throw new InvalidDataException($"{number} is not a whole number.");

    private void AddRow(JsonElement row)
    {
        long scale = ScaleOf(row.GetProperty("terms")), side = scale * Whole(row.GetProperty("side"));
        LinearExpr sum = Sum(row.GetProperty("terms"), scale);
        string? sense = row.GetProperty("sense").GetString();
        Model.Add(sense == "<=" ? sum <= side : sense == ">=" ? sum >= side : sum == side);
    }

    /// <summary>States <c>Ω²·Σ y² ≤ s²</c> with <c>s = b − a·x ≥ 0</c>. One binary's square is linear.</summary>
    private void AddCone(JsonElement cone)
    {
        JsonElement terms = cone.GetProperty("terms");
        JsonElement[] entries = [.. cone.GetProperty("entries").EnumerateArray()];
        long scale = entries.Append(terms).Max(ScaleOf), side = Whole(cone.GetProperty("side"));
        LinearExpr squares = LinearExpr.Sum(entries.Select(entry =>
            entry.EnumerateObject().ToArray() is [JsonProperty only] && variables[only.Name] is (_, 1, 1)
                ? scale * Whole(only.Value) * Sum(entry, scale)
                : Square(Sum(entry, scale), scale * Range(entry).Least, scale * Range(entry).Most)));
        squares += scale * scale * Products(cone.GetProperty("products"));
        IntVar room = Square((scale * side) - Sum(terms, scale), 0, scale * Math.Max(0, side - Range(terms).Least));
        long weight = Whole(cone.GetProperty("weight"));
        Model.Add(weight * weight * squares <= room);
    }

    private IntVar Square(LinearExpr value, long least, long most)
    {
        IntVar root = Model.NewIntVar(least, most, "");
        IntVar square = Model.NewIntVar(0, Math.Max(least * least, most * most), "");
        Model.Add(root == value);
        Model.AddMultiplicationEquality(square, root, root);
        return square;
    }

    private LinearExpr Products(JsonElement triples) => LinearExpr.Sum(triples.EnumerateArray().Select(triple =>
    {
        (string first, string second) = (triple[0].GetString()!, triple[1].GetString()!);
        IntVar both = variables[first].Steps;
        if (first != second && !products.TryGetValue((first, second), out both!))
        {
            both = products[(first, second)] = Model.NewBoolVar("");
            Model.AddMultiplicationEquality(both, variables[first].Steps, variables[second].Steps);
        }

        return Whole(triple[2]) * both;
    }));

    private long ScaleOf(JsonElement terms) =>
        terms.EnumerateObject().Select(term => variables[term.Name].PerUnit).Append(1).Max();

    private (long Least, long Most) Range(JsonElement terms)
    {
        long[] ends = [.. terms.EnumerateObject().Select(term => Whole(term.Value) * variables[term.Name].Upper)];
        return (ends.Sum(end => Math.Min(0, end)), ends.Sum(end => Math.Max(0, end)));
    }

    private LinearExpr Sum(JsonElement terms, long scale) => LinearExpr.WeightedSum(
        terms.EnumerateObject().Select(term => variables[term.Name].Steps),
        terms.EnumerateObject().Select(term => Whole(term.Value) * scale / variables[term.Name].PerUnit));
}
