using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>The words for the objective's sense, which the formats share.</summary>
internal static class Senses
{
    public static ObjectiveSense? Find(ReadOnlySpan<byte> word) => Words.Decode(word).ToLowerInvariant() switch
    {
        "min" or "minimize" or "minimise" or "minimum" => ObjectiveSense.Minimize,
        "max" or "maximize" or "maximise" or "maximum" => ObjectiveSense.Maximize,
        _ => null,
    };

    public static ObjectiveSense Parse(TextSource source, ReadOnlySpan<byte> word) =>
        Find(word) ?? throw source.Error($"the objective's sense is MIN or MAX, not {Words.Quote(word)}");
}
