using System.Text.Json.Serialization;
using CutLift.Modeling;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>What every file of a work folder starts with. Later releases must go on reading these records.</summary>
internal abstract record FolderRecord
{
    public const int ThisFormat = 1;

    [JsonPropertyOrder(-2)]
    public int Format { get; init; }

    /// <summary>The <see cref="ModelHash"/> of the model as the user gave it.</summary>
    [JsonPropertyOrder(-1)]
    public string Model { get; init; } = "";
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

/// <summary>An open node: a character for each variable of its list (0, 1, or - for free), and its bound.</summary>
internal sealed record NodeRecord(string Fixings, double? Bound);

/// <summary>Open nodes. They name their variables, since another method may search other helper variables.</summary>
internal sealed record NodeList(string[] Variables, NodeRecord[] Nodes)
{
    [JsonIgnore]
    public bool IsWellFormed => Variables.OfType<string>().Distinct().Count() == Variables.Length && Array.TrueForAll(
        Nodes, node => node?.Fixings.Length == Variables.Length && !node.Fixings.AsSpan().ContainsAnyExcept("01-"));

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

            return new NodeRecord(new string(marks), part.Bound);
        }
    }

    /// <summary>Leaves out the fixings of variables that this model lacks or fixes, which only widens a node.</summary>
    public IEnumerable<Part> ToParts(Model model)
    {
        Variable?[] variables = Array.ConvertAll(Variables, model.FindVariable);
        int[] places = [.. variables.Index().Where(at => Halver.IsFreeBinary(at.Item)).Select(at => at.Index)];
        return Nodes.Select(node => new Part(
            [
                .. places.Where(place => node.Fixings[place] != '-')
                    .Select(place => new Fixing(variables[place]!.Index, node.Fixings[place] == '1')),
            ],
            node.Bound));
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
