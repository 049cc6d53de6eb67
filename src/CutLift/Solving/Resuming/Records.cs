using System.Text.Json.Serialization;
using CutLift.Modeling;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>What every file of a work folder starts with. Later releases must go on reading these records.</summary>
internal abstract record FolderRecord
{
    public const int FirstFormat = 1, ThisFormat = 2;

    [JsonPropertyOrder(-2)]
    public int Format { get; init; }

    /// <summary>The <see cref="ModelHash"/> of the model as the user gave it.</summary>
    [JsonPropertyOrder(-1)]
    public string Model { get; init; } = "";

    /// <summary>The release that wrote format 1 could prove false things of a model with continuous columns.</summary>
    public bool IsDoubtful(Model original) =>
        Format == FirstFormat && original.Variables.Any(variable => !variable.IsIntegral);
}

/// <summary>A feasible point of the model as the user gave it, by variable index.</summary>
internal sealed record SolutionRecord(double Objective, double[] Values) : FolderRecord;

/// <summary>The search as it was split.</summary>
/// <param name="Id">Ties the parts' records to this split.</param>
/// <param name="Asked">The number of parts that was asked for; 0 if a limit came before the split was whole.</param>
/// <param name="ClosedBound">No solution outside the parts is better than this; null if there is none at all.</param>
/// <param name="RootBound">The bound after the root's cuts.</param>
/// <param name="Seconds">The processor time of all that came before the parts.</param>
/// <param name="Parts">The parts.</param>
internal sealed record SplitRecord(
    string Id, int Asked, double? ClosedBound, double? RootBound, double Seconds, NodeList[] Parts) : FolderRecord;

/// <summary>How far the search of one part has come.</summary>
/// <param name="Split">The id of the split.</param>
/// <param name="ClosedBound">No solution of the part outside its open nodes is better; null if there is none.</param>
/// <param name="Unbounded">Whether the part has solutions of any value.</param>
/// <param name="Nodes">The nodes searched.</param>
/// <param name="Seconds">The processor time taken.</param>
/// <param name="Open">What is left.</param>
internal sealed record PartRecord(
    string Split, double? ClosedBound, bool Unbounded, long Nodes, double Seconds, NodeList Open) : FolderRecord;

/// <summary>An open node.</summary>
/// <param name="Fixings">A character for each variable of its list: 0, 1, or - for free.</param>
/// <param name="Bound">No solution in the node is better; null if nothing is known.</param>
/// <param name="Ranges">The least and the most value of general integers, by name; null if there are none.</param>
internal sealed record NodeRecord(
    string Fixings,
    double? Bound,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Dictionary<string, double[]>? Ranges = null)
{
    public bool IsWellFormed(int variables) => Fixings.Length == variables
        && !Fixings.AsSpan().ContainsAnyExcept("01-")
        && (Ranges is null || Ranges.Values.All(IsRange));

    private static bool IsRange(double[]? ends) =>
        ends is [double lower, double upper] && double.IsInteger(lower) && double.IsInteger(upper) && lower <= upper;
}

/// <summary>Open nodes. They name their variables, since another method may search other helper variables.</summary>
internal sealed record NodeList(string[] Variables, NodeRecord[] Nodes)
{
    [JsonIgnore]
    public bool IsWellFormed => Variables.OfType<string>().Distinct().Count() == Variables.Length
        && Array.TrueForAll(Nodes, node => node?.IsWellFormed(Variables.Length) == true);

    public static NodeList Of(IReadOnlyList<Part> parts, Model model)
    {
        int[] used = [.. parts.SelectMany(part => part.Fixings).Select(fixing => fixing.Variable).Distinct().Order()];
        return new NodeList(Array.ConvertAll(used, j => model.Variables[j].Name), [.. parts.Select(Record)]);

        NodeRecord Record(Part part)
        {
            char[] marks = new char[used.Length];
            Array.Fill(marks, '-');
            foreach ((int variable, bool one) in part.Fixings)
            {
                marks[Array.BinarySearch(used, variable)] = one ? '1' : '0';
            }

            Dictionary<string, double[]>? ranges = part.Ranges.Count == 0 ? null : part.Ranges.ToDictionary(
                range => model.Variables[range.Variable].Name, range => new[] { range.Lower, range.Upper });
            return new NodeRecord(new string(marks), part.Bound, ranges);
        }
    }

    /// <summary>Leaves out the fixings and ranges that do not fit this model, which only widens a node.</summary>
    public IEnumerable<Part> ToParts(Model model)
    {
        Variable?[] variables = Array.ConvertAll(Variables, model.FindVariable);
        int[] places = [.. variables.Index().Where(at => Halver.IsFreeBinary(at.Item)).Select(at => at.Index)];
        return Nodes.Select(node => new Part(
            [
                .. places.Where(place => node.Fixings[place] != '-')
                    .Select(place => new Fixing(variables[place]!.Index, node.Fixings[place] == '1')),
            ],
            node.Bound)
        {
            Ranges = [.. RangesOf(node, model)],
        });
    }

    private static IEnumerable<IntegerRange> RangesOf(NodeRecord node, Model model)
    {
        foreach ((string name, double[] ends) in node.Ranges ?? [])
        {
            if (model.FindVariable(name) is { Kind: VariableKind.Integer } variable)
            {
                yield return new IntegerRange(variable.Index, ends[0], ends[1]);
            }
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SolutionRecord))]
[JsonSerializable(typeof(SplitRecord))]
[JsonSerializable(typeof(PartRecord))]
internal sealed partial class RecordJson : JsonSerializerContext;
