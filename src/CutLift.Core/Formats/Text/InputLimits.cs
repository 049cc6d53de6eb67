namespace CutLift.Formats;

/// <summary>The largest input that is read. Past a limit comes a refusal, before memory is spent on it.</summary>
internal static class InputLimits
{
    public const int Variables = 10_000_000;

    public const int Rows = 10_000_000;

    public const int NonZeros = 100_000_000;

    /// <summary>How deep roots, maxima and products of products may nest, which bounds the recursion on them.</summary>
    public const int NonlinearDepth = 50;

    public const int LineBytes = 64 << 20;
    public const int LookAheadBytes = 512 << 20;

    public const long UnpackedBytes = 4L << 30;

    /// <summary>Refuses a count of <paramref name="things"/> that is above its limit.</summary>
    public static void Require(TextSource source, double count, int limit, string things)
    {
        if (count > limit)
        {
            throw source.Error(FormattableString.Invariant($"more {things} than the limit of {limit:N0}"));
        }
    }
}
