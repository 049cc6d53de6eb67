namespace CutLift;

/// <summary>
/// On NFS, a file that another machine replaces while it is being read fails with a stale handle. Opening it anew
/// finds its successor.
/// </summary>
internal static class StaleHandles
{
    private const int MostTries = 8, FirstPauseMilliseconds = 10;

    /// <summary>ESTALE, which .NET passes on as the exception's HResult.</summary>
    public static int ErrorNumber { get; } = OperatingSystem.IsLinux() ? 116 : 70;

    /// <summary>Calls <paramref name="read"/>, which must open what it reads, until its handle holds.</summary>
    public static T Retry<T>(Func<T> read)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return read();
            }
            catch (IOException failure) when (failure.HResult == ErrorNumber && tries < MostTries)
            {
                Thread.Sleep(FirstPauseMilliseconds << (tries - 1));
            }
        }
    }
}
