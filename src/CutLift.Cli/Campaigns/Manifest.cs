using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>What is known of a model's optimum beforehand: a value that is reached, and a bound.</summary>
internal sealed record Reference(double? Objective = null, double? Bound = null, bool Infeasible = false);

/// <summary>A model of a campaign.</summary>
/// <param name="Name">Unique in the campaign, and never changed.</param>
/// <param name="Path">The file, relative to the campaign's folder, with forward slashes.</param>
/// <param name="Sha256">The hash of the file's bytes; empty if it could not be read.</param>
/// <param name="Reference">Its line of the reference file, if it has one.</param>
internal sealed record Instance(string Name, string Path, string Sha256, Reference? Reference = null)
{
    public string FullPath(string folder) => System.IO.Path.GetFullPath(Path, System.IO.Path.GetFullPath(folder));
}

/// <summary>The contents of <c>campaign.json</c>: all that a campaign holds but its results.</summary>
/// <param name="Format">The version of the folder's layout.</param>
/// <param name="Settings">The flags that every run passes to <c>solve</c>.</param>
/// <param name="Sittings">Each program and machine that made runs.</param>
/// <param name="Methods">The methods, in the order given.</param>
/// <param name="Instances">The models, in the order given.</param>
/// <param name="Tolerance">The user's relative tolerance for contradictions, if there is one.</param>
internal sealed record Manifest(
    int Format,
    IReadOnlyList<string> Settings,
    IReadOnlyList<Sitting> Sittings,
    IReadOnlyList<string> Methods,
    IReadOnlyList<Instance> Instances,
    double? Tolerance = null)
{
    public const string FileName = "campaign.json";
    public const int ThisFormat = 1;

    private static readonly ManifestJson Json = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    });

    public static Manifest Read(string path)
    {
        try
        {
            // The version comes first: a newer layout need not fit this record at all.
            using var document = JsonDocument.Parse(SavedText.Read(path));
            int format = document.RootElement.GetProperty("format").GetInt32();
            if (format != ThisFormat)
            {
                string advice = format > ThisFormat ? "; use a newer release" : "";
                throw new InputException(path, 0, $"has format {format}, but this release reads {ThisFormat}{advice}");
            }

            Manifest manifest = document.Deserialize(Json.Manifest)!;
            return manifest.IsWhole() ? manifest : throw new JsonException();
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            long line = (failure as JsonException)?.LineNumber + 1 ?? 0;
            throw new InputException(path, line, "is damaged, or is not the record of a campaign", failure);
        }
    }

    public void Write(string path) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json.Manifest));

    private bool IsWhole() =>
        !Settings.Concat<object>(Sittings).Concat(Methods).Concat(Instances).Any(item => item is null)
        && Methods.Distinct().Count() == Methods.Count
        && Instances.DistinctBy(instance => instance.Name).Count() == Instances.Count;
}

[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
